"""The twin of distance.7mat."""


def least(a: int, b: int) -> int:
    if a < b:
        return a
    return b


def distance(source: str, target: str) -> int:
    row = list(range(len(target) + 1))
    for i in range(len(source)):
        diagonal, row[0] = row[0], i + 1
        for j in range(len(target)):
            above = row[j + 1]
            if source[i] != target[j]:
                diagonal += 1
            row[j + 1] = least(diagonal, least(above, row[j]) + 1)
            diagonal = above
    return row[len(target)]


print(distance("".join(str(n * n % 1000) for n in range(150)), "".join(str(n * 7) for n in range(150))))
