int main() {
    int n = 1
    n = n + 1
    printf("%d\n", n);
}
----
int main() { total = 1; int *p; }
----
struct point { int x; };
double half(long n) { return n / 2.0 + 10L; }
#ifdef X
----
int f(int v[]) { return 0; }
----
int f(a, b) { return 0; }
----
int main() { return (int) 1; }
----
int main() { again: return 0; }
----
int m[2][2];
----
#define HALF(x) (x) / missing
const int k = 1;
int v[k], g = k;
void f(int a) { return a; }
int main() {
    int n = n, w[2];
    k++;
    n = f(1, 2) + f(1) + w + HALF(n);
    scanf("%d", n);
    printf("%d %s %f");
    printf("%s %d", 1);
    switch (n) { case 1: case 2 - 1: continue; }
    prinft("x");
}
----
int main() { printf("", 1); }
----
int f(int a) {
    if (a) {
        return 1;
    return 0;
}
int main() { return f(1); }
----
f() {
    puts("f");
main() { f(); }
----
include <stdio.h>
main() { }
----
#define N 10;
int v[N];
----
main() { bool b = 1; size_t n; }
