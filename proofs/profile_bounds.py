"""Bounds on codes by Theorem 1, refuted profiles and the coordinate split."""

from collections.abc import Sequence
from functools import lru_cache

from ..checker.profiles import Family, objective, profile_case
from ..checker.trees import Case
from .coordinate_split import Splitter
from .outcomes import Bound, Step, Stopped
from .search import MAX_NODES, Point, Search, isolating_branch


def bound_codes(
    family: Family,
    size: int | None,
    weights: tuple[int, int],
    stopped: Stopped,
    *,
    enough: int = -1,
    refuted: Sequence[Sequence[int]] = (),
    split: bool = False,
    points: int = 1,
    max_nodes: int = MAX_NODES,
) -> Bound:
    """Bound per_word * size + per_free * (free points); the points are the best profiles."""
    root = profile_case(family, size)
    terms, constant = objective(family, *weights)
    exclusion = lru_cache(maxsize=256)(Splitter(family, len(root.rows) + 1, stopped).exclude)

    def objection(case: Case, profile: Point) -> list[Step] | tuple[int, int] | None:
        for index, lemma in enumerate(refuted):
            for side in (lemma, lemma[::-1]):
                if all(count >= needed for count, needed in zip(profile, side, strict=True)):
                    short = [w for w, needed in enumerate(side) if case.low[w] < needed]
                    return (short[0], side[short[0]] - 1) if short else [["lemma", index]]
        if split and family.n > 1 and (steps := exclusion(profile)):
            return isolating_branch(case, profile) or steps
        return None

    least = max(enough, constant) if size is None else enough  # the empty code counts too
    found = Search(root, terms, least - constant, objection).run(stopped, points, max_nodes)
    return found._replace(bound=found.bound + constant)
