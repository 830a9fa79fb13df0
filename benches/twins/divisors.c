#include <stdio.h>
long gcd(long a, long b) { return b ? gcd(b, a % b) : a; }
int main(void) {
    long sum = 0;
    for (long n = 1; n < 2000; n++)
        for (long i = 1; i < 2000; i++) sum += gcd(n, i) * gcd(n, i);
    printf("%ld\n", sum);
}
