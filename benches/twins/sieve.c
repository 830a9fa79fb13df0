#include <stdio.h>
#include <string.h>
char composite[100000];
int main(void) {
    int total = 0;
    for (int round = 0; round < 120; round++) {
        memset(composite, 0, sizeof composite);
        for (int i = 2; i < 100000; i++)
            if (!composite[i]) {
                total++;
                for (int j = 2 * i; j < 100000; j += i) composite[j] = 1;
            }
    }
    printf("%d\n", total);
}
