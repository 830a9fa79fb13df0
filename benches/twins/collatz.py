def main():
    steps = 0
    for n in range(1, 200000):
        while n != 1:
            n = n // 2 if n % 2 == 0 else 3 * n + 1
            steps += 1
    print(steps)
main()
