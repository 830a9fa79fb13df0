#include <stdio.h>
int main(void) {
    long state = 0, a = 0;
    for (long i = 0; i < 30000000; i++)
        switch (state) {
        case 0: a += 3; state = 2; break;
        case 1: a -= i; state = 5; break;
        case 2: a += i; state = 4; break;
        case 3: a -= 1; state = 0; break;
        case 4: a += 7; state = 1; break;
        case 5: a += 2; state = 3; break;
        }
    printf("%ld\n", a);
}
