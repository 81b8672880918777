"""The twin of euclid.7mat."""


def gcd(a: int, b: int) -> int:
    while b != 0:
        a, b = b, a % b
    return a


def main() -> None:
    total = 0
    for a in range(1, 401):
        for b in range(1, 401):
            total += gcd(a, b)
    print(total)


main()
