"""Compiled annealing of the sizes in a two-stage assignment."""

from collections.abc import Sequence

import numpy as np
from numba import njit

from .orbits import Integers


def anneal(
    n1: int,
    frontier: Sequence[int],
    initial: Sequence[int],
    moves: int,
    seed: int,
    penalty: float = 0.9,
    temperatures: tuple[float, float] = (0.2, 0.04),
) -> list[int]:
    """The best valid assignment met on the way from `initial`, which must be valid."""
    table, sizes = np.array(frontier, np.int32), np.array(initial, np.int32)
    return _anneal(n1, table, sizes, moves, seed, penalty, *temperatures).tolist()


@njit(cache=True, nogil=True)
def _anneal(
    n1: int,
    frontier: Integers,
    sizes: Integers,
    moves: int,
    seed: int,
    penalty: float,
    hot: float,
    cold: float,
) -> Integers:
    """Moves change one size by 1. Each missing free point costs `penalty` messages."""
    count, largest = 1 << n1, len(frontier) - 1
    below = np.zeros((count, n1), np.int32)
    degree = np.zeros(count, np.int32)
    excess = -frontier[sizes]  # points needed less points free
    for word in range(count):
        for bit in range(n1):
            if word >> bit & 1:
                below[word, degree[word]] = word ^ 1 << bit
                degree[word] += 1
                excess[word ^ 1 << bit] += sizes[word]
    best, total, missing = sizes.copy(), sizes.sum(), 0
    best_total = total
    reach = n1 + np.abs(np.diff(frontier)).max()  # the most that one move changes `missing`
    threshold = np.empty((2, 2 * reach + 1), np.int64)
    state = np.uint64(seed) * np.uint64(0x9E3779B97F4A7C15) | np.uint64(1)
    stages = 200
    for stage in range(stages):
        temperature = hot * (cold / hot) ** (stage / (stages - 1))
        for up in range(2):
            for change in range(-reach, reach + 1):
                profit = 2 * up - 1 - penalty * change
                threshold[up, change + reach] = 2**32 * np.exp(min(profit / temperature, 0.0))
        for _ in range(moves // stages):
            state ^= state << np.uint64(13)  # xorshift: one draw gives word, direction and luck
            state ^= state >> np.uint64(7)
            state ^= state << np.uint64(17)
            draw = int(np.int64(state >> np.uint64(1)))
            word, up = draw >> 33 & count - 1, draw >> 32 & 1
            step = 2 * up - 1
            size = sizes[word] + step
            if size < 0 or size > largest:
                continue
            own = excess[word] + frontier[sizes[word]] - frontier[size]
            change = max(own, 0) - max(excess[word], 0)
            for i in range(degree[word]):
                change += step * (excess[below[word, i]] + up > 0)
            if draw & 0xFFFFFFFF >= threshold[up, change + reach]:
                continue
            sizes[word], excess[word] = size, own
            for i in range(degree[word]):
                excess[below[word, i]] += step
            total += step
            missing += change
            if missing == 0 and total > best_total:
                best_total = total
                best[:] = sizes
    return best
