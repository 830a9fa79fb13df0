/* The sieve of Eratosthenes. */
#include <stdio.h>
#define LIMIT 60

int composite[LIMIT];

int main() {
    int count = 0;
    for (int n = 2; n < LIMIT; n++) {
        if (composite[n])
            continue;
        printf("%3d%s", n, ++count % 6 ? "" : "\n");
        for (int multiple = n * n; multiple < LIMIT; multiple += n)
            composite[multiple] = 1;
    }
    printf("\n%d primes\n", count);
}
