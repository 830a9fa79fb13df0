/* A long switch, and a recursive function with many variables and exits. */
#define ONE(n) case n: found = n * 2; if (n == 17) return -1; break;
#define FIVE(n) ONE(n) ONE((n + 1)) ONE((n + 2)) ONE((n + 3)) ONE((n + 4))
#define MANY(n) FIVE(n) FIVE((n + 5)) FIVE((n + 10)) FIVE((n + 15)) FIVE((n + 20))

int twice(int n) {
    int found = 0;
    switch (n) { MANY(0) MANY(25) default: found = 7; }
    return found;
}

int deep(int n) {
    int a = n, b = n + 1, c = n + 2, d = n + 3, e = n + 4;
    if (n == 0) return 1;
    if (n == 3) return deep(n - 1) + e;
    return deep(n - 1) + a + b + c + d;
}

main() {
    int i;
    for (i = -1; i < 56; i += 6) printf("%d ", twice(i));
    printf("%d\n", deep(5));
}
