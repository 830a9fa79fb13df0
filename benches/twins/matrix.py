def main():
    n = range(320)
    a, b = [[i + j for j in n] for i in n], [[i - j for j in n] for i in n]
    c, total = [[0] * 320 for _ in n], 0
    for i in n:
        for j in n:
            sum = 0
            for k in n:
                sum += a[i][k] * b[k][j]
            c[i][j] = sum
            total += c[i][j]
    print(total)
main()
