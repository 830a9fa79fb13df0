def choose(n, k):
    return 1 if n == k or k == 0 else choose(n - 1, k - 1) + choose(n - 1, k)
print(choose(26, 12))
