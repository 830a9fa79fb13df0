def main():
    size, total = 100000, 0
    for _ in range(120):
        composite = bytearray(size)
        for i in range(2, size):
            if not composite[i]:
                total += 1
                for j in range(2 * i, size, i):
                    composite[j] = 1
    print(total)
main()
