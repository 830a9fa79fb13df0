#include <stdio.h>
int main(void) {
    long steps = 0;
    for (long start = 1; start < 200000; start++)
        for (long n = start; n != 1; steps++) n = n % 2 == 0 ? n / 2 : 3 * n + 1;
    printf("%ld\n", steps);
}
