def gcd(a, b):
    while b:
        a, b = b, a % b
    return a
def square(n):
    return n * n
print(sum(square(gcd(n, i)) for n in range(1, 2000) for i in range(1, 2000)))
