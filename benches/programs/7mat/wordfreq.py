"""The twin of wordfreq.7mat."""

import sys


def main() -> None:
    counts: dict[str, int] = {}
    word = ""
    for c in sys.stdin.read() + " ":
        if "a" <= c <= "z":
            word += c
        elif "A" <= c <= "Z":
            word += c.lower()
        elif word:
            counts[word] = counts.get(word, 0) + 1
            word = ""
    for negated_count, key in sorted((-count, key) for key, count in counts.items()):
        print(f"{-negated_count:6} {key}")


main()
