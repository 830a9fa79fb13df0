#include <stdio.h>
long a[320][320], b[320][320], c[320][320], total;
int main(void) {
    for (int i = 0; i < 320; i++)
        for (int j = 0; j < 320; j++) a[i][j] = i + j, b[i][j] = i - j;
    for (int i = 0; i < 320; i++)
        for (int j = 0; j < 320; j++) {
            for (int k = 0; k < 320; k++) c[i][j] += a[i][k] * b[k][j];
            total += c[i][j];
        }
    printf("%ld\n", total);
}
