"""Reads the generators of a group that acts on words."""

import re
from typing import NamedTuple

from .schema import Raw

_GENERATOR = re.compile(r"(~?)\s*((?:\([0-9, ]*\)\s*)*)")


class Symmetry(NamedTuple):
    """Bit i moves to bit permutation[i]; then every bit is flipped if `complement`."""

    permutation: tuple[int, ...]
    complement: bool = False


def generator_texts(raw: Raw) -> list[str]:
    return [raw] if isinstance(raw, str) else raw


def read_symmetry(text: str, n: int) -> Symmetry:
    """Cycles on the positions 1..n from the left, after a `~` to complement: `~(1 2)(3 4)`."""
    match = _GENERATOR.fullmatch(text)
    if not match:
        raise ValueError(f"a generator looks like (1 2 3)(4 5) or ~(1 2), not {text[:40]!r}")
    cycles = [[int(x) for x in re.findall("[0-9]+", cycle)] for cycle in match[2].split(")")]
    moved = [position for cycle in cycles for position in cycle]
    if len(set(moved)) != len(moved) or not all(1 <= position <= n for position in moved):
        raise ValueError(f"the cycles of {text[:40]!r} must be disjoint and within 1..{n}")
    permutation = list(range(n))
    for cycle in cycles:
        for source, target in zip(cycle, cycle[1:] + cycle[:1], strict=True):
            permutation[n - source] = n - target
    return Symmetry(tuple(permutation), bool(match[1]))
