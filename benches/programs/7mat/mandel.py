"""The twin of mandel.7mat."""

SHADES = " .:-=+*#%@"


def main() -> None:
    for row in range(40):
        for col in range(80):
            cr = col * 12288 // 80 - 8602
            ci = row * 9830 // 40 - 4915
            x = y = n = 0
            while n < 100:
                xx = x * x // 4096
                yy = y * y // 4096
                if xx + yy > 16384:
                    break
                y = x * y // 2048 + ci
                x = xx - yy + cr
                n += 1
            print("@" if n == 100 else SHADES[n % 9], end="")
        print()


main()
