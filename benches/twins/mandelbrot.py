def main():
    total, im = 0, -1.0
    while im < 1.0:
        re = -2.0
        while re < 0.5:
            x, y, i = 0.0, 0.0, 0
            while i < 120 and x * x + y * y <= 4.0:
                x, y = x * x - y * y + re, 2.0 * x * y + im
                i += 1
            total += i
            re += 0.00390625
        im += 0.00390625
    print(total)
main()
