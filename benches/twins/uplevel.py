total = 0
def outer(rounds):
    sum = 0
    def inner(n):
        global total
        nonlocal sum
        for j in range(n):
            sum += step
            total += j
    for step in range(rounds):
        inner(8)
    print(sum)
outer(3000000)
print(total)
