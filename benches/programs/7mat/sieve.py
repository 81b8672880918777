"""The twin of sieve.7mat."""


def main() -> None:
    limit = 200_000
    is_composite: list[int] = []
    for _ in range(limit):
        is_composite.append(0)
    count = 0
    for n in range(2, limit):
        if not is_composite[n]:
            count += 1
            for multiple in range(n + n, limit, n):
                is_composite[multiple] = 1
    print(count)


main()
