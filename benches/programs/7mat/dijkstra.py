"""The twin of dijkstra.7mat."""

import heapq
import sys


def main() -> None:
    grid = sys.stdin.read().split()
    h, w = len(grid), len(grid[0])
    best = [[999999] * w for _ in range(h)]
    best[0][0] = 0
    heap = [(0, 0, 0)]
    while heap:
        here_cost, here_x, here_y = heapq.heappop(heap)
        if here_cost > best[here_y][here_x]:
            continue
        for step_x, step_y in (1, 0), (-1, 0), (0, 1), (0, -1):
            x, y = here_x + step_x, here_y + step_y
            if x < 0 or y < 0 or x >= w or y >= h:
                continue
            cost = here_cost + int(grid[y][x])
            if cost < best[y][x]:
                best[y][x] = cost
                heapq.heappush(heap, (cost, x, y))
    print(best[h - 1][w - 1])


main()
