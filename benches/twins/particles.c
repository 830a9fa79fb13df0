#include <stdio.h>
struct { double position, speed; int bounces; } all[1000];
int main(void) {
    int total = 0;
    for (int i = 0; i < 1000; i++) all[i].speed = i / 64.0;
    for (int round = 0; round < 8000; round++)
        for (int i = 0; i < 1000; i++) {
            all[i].position += all[i].speed;
            if (all[i].position * all[i].position > 10000) all[i].speed *= -1, all[i].bounces++;
        }
    for (int i = 0; i < 1000; i++) total += all[i].bounces;
    printf("%d\n", total);
}
