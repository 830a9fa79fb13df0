#include <stdio.h>
long choose(long n, long k) { return n == k || k == 0 ? 1 : choose(n - 1, k - 1) + choose(n - 1, k); }
int main(void) { printf("%ld\n", choose(26, 12)); }
