"""Compiled annealing of the sizes in a two-stage assignment, equal on each orbit of a group."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numba import njit

from ..checker.channel import above
from ..instances.groups import Symmetry
from .orbits import Integers, orbit_leaders

STAGES = 200
LUCK_BITS = 12


class Schedule(NamedTuple):
    moves: int
    penalty: float = 0.7  # messages that a missing free point costs
    hot: float = 0.25
    cold: float = 0.07


def anneal(
    n1: int,
    frontier: Sequence[int],
    initial: Sequence[int],
    schedule: Schedule,
    seed: int,
    group: Sequence[Symmetry] = (),
) -> list[int]:
    """The best valid assignment met on the way from `initial`, which the group must keep."""
    leaders, orbit, lengths = np.unique(
        orbit_leaders(n1, group), return_inverse=True, return_counts=True
    )
    # An arc says how many words of one orbit lie above each word of another.
    counts = Counter(
        (orbit[u], lower) for lower, v in enumerate(leaders.tolist()) for u in above(v, n1)
    )
    arcs = np.array(sorted((*pair, count) for pair, count in counts.items()), np.int32)
    starts = np.searchsorted(arcs[:, 0], np.arange(len(leaders) + 1)).astype(np.int32)
    sizes = np.array(initial, np.int32)[leaders]
    moves, penalty, hot, cold = schedule
    scale = float(lengths.max())  # a move changes a whole orbit
    best = _anneal(
        starts, arcs, lengths.astype(np.int32), np.array(frontier, np.int32), sizes,
        moves, seed, penalty, hot * scale, cold * scale,
    )  # fmt: skip
    return best[orbit].tolist()


@njit(cache=True, nogil=True)
def _anneal(
    starts: Integers,
    arcs: Integers,
    lengths: Integers,
    frontier: Integers,
    sizes: Integers,
    moves: int,
    seed: int,
    penalty: float,
    hot: float,
    cold: float,
) -> Integers:
    """Each move changes the size of one orbit by 1."""
    excess = -frontier[sizes]  # points needed less points free
    for arc in range(len(arcs)):
        excess[arcs[arc, 1]] += arcs[arc, 2] * sizes[arcs[arc, 0]]
    best, total, missing = sizes.copy(), (sizes * lengths).sum(), 0
    best_total = total
    luck = np.log((np.arange(2**LUCK_BITS) + 0.5) / 2**LUCK_BITS)
    state = np.uint64(seed) * np.uint64(0x9E3779B97F4A7C15) | np.uint64(1)
    for stage in range(STAGES):
        temperature = hot * (cold / hot) ** (stage / (STAGES - 1))
        for _ in range(moves // STAGES):
            state ^= state << np.uint64(13)  # xorshift: one draw gives orbit, direction and luck
            state ^= state >> np.uint64(7)
            state ^= state << np.uint64(17)
            draw = int(np.int64(state >> np.uint64(1)))
            orbit, step = (draw >> 32) * len(sizes) >> 31, 2 * (draw >> 31 & 1) - 1
            size = sizes[orbit] + step
            if size < 0 or size >= len(frontier):
                continue
            own = excess[orbit] + frontier[sizes[orbit]] - frontier[size]
            change = lengths[orbit] * (max(own, 0) - max(excess[orbit], 0))
            for arc in range(starts[orbit], starts[orbit + 1]):
                before = excess[arcs[arc, 1]]
                after = before + step * arcs[arc, 2]
                change += lengths[arcs[arc, 1]] * (max(after, 0) - max(before, 0))
            profit = step * lengths[orbit] - penalty * change
            if profit < temperature * luck[draw & 2**LUCK_BITS - 1]:
                continue
            sizes[orbit], excess[orbit] = size, own
            for arc in range(starts[orbit], starts[orbit + 1]):
                excess[arcs[arc, 1]] += step * arcs[arc, 2]
            total += step * lengths[orbit]
            missing += change
            if missing == 0 and total > best_total:
                best_total = total
                best[:] = sizes
    return best
