/* Names that clash in Lisp or Forth, and each way to leave a statement. */
int t, T, max, nil, dup, main_i, cells, big[5000];

void count(int n);
odd(int n) { int pad[2]; pad[1] = n; return n == 0 ? 0 : even(n - 1) * (pad[1] == n); }
even(int n) { if (n == 0) return 1; return odd(n - 1); }
void count(int n) { if (!n) return; count(n - 1); printf("%d", n); }
list(int loop) { return loop + 1; }

int main(void) {
    t = 1; T = 2; max = 3; nil = 4; dup = 5; main_i = 6; cells = 7; big[4999] = 8;
    for (int i = 0; i < 6; i++) {
        int fresh[2] = {i};
        fresh[1] += i;
        switch (i) {
        case 0: printf("zero ");
        default: printf("other "); break;
        case 2: case 3: if (i == 3) continue; printf("two "); if (t) break; printf("never");
        case 5: while (1) { do { if (t) break; } while (1); break; }
        }
        printf("%d;", fresh[1]);
    }
    int i = 0;
    do { if (++i < 3) continue; printf(" %d", i); } while (i < 4);
    { int i = 9; printf(" %d", i); }
    printf(" %d %d %d ", i, even(10), odd(10));
    count(3);
    printf(" %d\n", list(t + T + max + nil + dup + main_i + cells + big[4999]));
}
