"""Where to search next."""

import random
from collections.abc import Mapping


def promising_split(reached: Mapping[int, int], rng: random.Random) -> int:
    """Mostly the split that has given most messages; each half percent less halves the odds."""
    best = max(reached.values())
    odds = [0.02 + 0.5 ** (200 * (best - value) / best) for value in reached.values()]
    return rng.choices(list(reached), odds)[0]
