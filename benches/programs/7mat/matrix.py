"""The twin of matrix.7mat."""

Matrix = list[list[int]]


def product(a: Matrix, b: Matrix) -> Matrix:
    result = [[0] * 20 for _ in range(20)]
    for row in range(20):
        for column in range(20):
            total = 0
            for k in range(20):
                total += a[row][k] * b[k][column]
            result[row][column] = total % 997
    return result


def main() -> None:
    base = [[(row * row + 7 * column) % 31 for column in range(20)] for row in range(20)]
    power = base
    for _ in range(20):
        power = product(power, base)
    print(power[3][5])


main()
