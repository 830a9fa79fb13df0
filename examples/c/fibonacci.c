fib(int n) {
    if (n < 2) return n;
    return fib(n - 1) + fib(n - 2);
}

main() {
    printf("fib(20) = %d\n", fib(20));
}
