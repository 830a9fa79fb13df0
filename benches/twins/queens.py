column, rising, falling = [0] * 11, [0] * 22, [0] * 22
def place(row):
    if row == 11: return 1
    ways = 0
    for c in range(11):
        if not (column[c] or rising[row + c] or falling[row - c + 11]):
            column[c] = rising[row + c] = falling[row - c + 11] = 1
            ways += place(row + 1)
            column[c] = rising[row + c] = falling[row - c + 11] = 0
    return ways
for _ in range(9):
    print(place(0))
