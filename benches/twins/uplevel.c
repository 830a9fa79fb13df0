#include <stdio.h>
long total, sum, step;
void inner(long n) { for (long j = 0; j < n; j++) sum += step, total += j; }
int main(void) {
    for (step = 0; step < 3000000; step++) inner(8);
    printf("%ld\n%ld\n", sum, total);
}
