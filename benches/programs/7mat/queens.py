"""The twin of queens.7mat."""

columns, rising, falling = [0] * 9, [0] * 17, [0] * 17


def place(row: int) -> int:
    if row == 9:
        return 1
    ways = 0
    for column in range(9):
        up, down = row + column, row + 8 - column
        if not columns[column] and not rising[up] and not falling[down]:
            columns[column] = rising[up] = falling[down] = 1
            ways += place(row + 1)
            columns[column] = rising[up] = falling[down] = 0
    return ways


for _ in range(5):
    print(place(0))
