#include <stdio.h>
#include <stdlib.h>
struct node { int key; struct node *left, *right; };
int seed = 1, total;
void insert(struct node **at, int key) {
    if (!*at) (*at = calloc(1, sizeof **at))->key = key;
    else insert(key < (*at)->key ? &(*at)->left : &(*at)->right, key);
}
void release(struct node *at, int depth) {
    if (at) total += depth, release(at->left, depth + 1), release(at->right, depth + 1), free(at);
}
int main(void) {
    for (int round = 0; round < 100; round++) {
        struct node *root = 0;
        for (int i = 0; i < 4000; i++) insert(&root, seed = (seed * 75 + 74) % 65537);
        release(root, 0);
    }
    printf("%d\n", total);
}
