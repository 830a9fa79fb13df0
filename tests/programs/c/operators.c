#include <stdio.h>
#define SQUARE(x) ((x) * (x))
#define LONG 1 + \
    2 /* a comment
    that goes on */ + 3
#define APPLY(f, x) f(x)
#define self self

const int limit = 1 << 4 | 1;
int repeated;
int repeated = 'a';

int show(int n) { printf("%d,", n); return n; }
int three(int a, int b, int c) { return a * 100 + b * 10 + c; }

main() {
    int self = 2, n = -7, v[] = {1, 2, 3,};
    printf("%d %d %d %d %d\n", n / 2, n % 2, 7 / -2, n >> 1, 1 << 31);
    printf("%d %d %d\n", 2147483647 + self, 100000 * 100000 * self, -2147483648);
    printf("%d %d %d %d\n", APPLY(SQUARE, self + 1), LONG, limit, repeated);
    printf("%d %d %d %d\n", 017, 0x1F, '\n', '\xff');
    printf("%d\n", three(show(1), show(2), show(3)));
    printf("%d %d %d\n", !n, 3 > 2 > 1, (0 && show(9)) + (2 || show(9)));
    n = 1; v[n++] += 10; v[0] = v[2]--; n <<= 2; n %= 5;
    printf("%d %d %d %d\n", n, v[0], v[1], v[2]);
    printf("[%5d|%-5d|%05d|%+d|% d|%u|%x|%X|%o|%3c|%-4s|%4s|%%]\n", 42, 42, -42, 42, 42, -1, 255, -2, 8, 'z', "ab", n ? "y" : "n");
    puts("tab\there \"quoted\" back\\slash " "joined é \351\0 cut");
    n ? puts("then") : puts("else");
    putchar('A' + 256);
}
