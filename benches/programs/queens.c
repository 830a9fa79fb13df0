/* Arrays and backtracking: the ways to place eleven queens, nine times over. */
#include <stdio.h>
int column[11], rising[22], falling[22];

int place(int row) {
    int ways = 0;
    if (row == 11) return 1;
    for (int c = 0; c < 11; c++) {
        if (column[c] || rising[row + c] || falling[row - c + 11]) continue;
        column[c] = rising[row + c] = falling[row - c + 11] = 1;
        ways += place(row + 1);
        column[c] = rising[row + c] = falling[row - c + 11] = 0;
    }
    return ways;
}

int main() {
    for (int round = 0; round < 9; round++) printf("%d\n", place(0));
}
