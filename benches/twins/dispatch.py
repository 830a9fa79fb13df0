def main():
    state, a = 0, 0
    for i in range(30000000):
        if state == 0: a += 3; state = 2
        elif state == 1: a -= i; state = 5
        elif state == 2: a += i; state = 4
        elif state == 3: a -= 1; state = 0
        elif state == 4: a += 7; state = 1
        elif state == 5: a += 2; state = 3
    print(a)
main()
