/* The right side, with its calls, comes before the old value is read. */
int total, cells[2];

int spoil() { total = 10; cells[1] = 20; return 1; }
int sum(int n) { if (n) total += sum(n - 1) + n; return total; }

main() {
    total += spoil();
    cells[1] = 0;
    printf("%d\n", total);
    cells[1] -= spoil();
    total = 0;
    printf("%d %d\n", cells[1], sum(4));
    // This comment goes on to the next line: C:\temp\
    puts("never");
}
