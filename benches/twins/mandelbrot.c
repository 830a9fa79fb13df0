#include <stdio.h>
int main(void) {
    long total = 0;
    for (double im = -1; im < 1; im += 0.00390625)
        for (double re = -2; re < 0.5; re += 0.00390625) {
            double x = 0, y = 0;
            for (int i = 0; i < 120 && x * x + y * y <= 4; i++, total++) {
                double next = x * x - y * y + re;
                y = 2 * x * y + im;
                x = next;
            }
        }
    printf("%ld\n", total);
}
