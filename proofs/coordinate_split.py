"""Excludes a profile by splitting the code at a well-chosen coordinate."""

from ..checker.profiles import Family, split_case
from ..checker.trees import Case, Row
from .outcomes import Step, Stopped
from .search import Point, Search

MAX_SCORE = 6
MAX_ROUNDS = 40
MAX_NODES = 400


def exclude(
    family: Family, profile: Point, rows_before: int, stopped: Stopped
) -> list[Step] | None:
    """Steps that close the case of this one profile, which has `rows_before` rows.

    Looks for scores under which every possible part falls short of the average, adding each
    part that does not as a condition on the next scores.
    """
    n = family.n
    case = Case(profile, profile, (Row({}, 0),) * rows_before)
    scores: Point = (0,) * n
    conditions: list[Row] = []
    for _ in range(MAX_ROUNDS):
        parts = Search(split_case(case, family, scores), {}, -1).run(stopped, 1, MAX_NODES)
        if parts.bound < 0:
            return [["split", *scores], *parts.tree]
        if not parts.points:
            break
        ones = parts.points[0][2 * n + 1 :]
        conditions.append(Row({w: n * ones[w] - (w + 1) * profile[w + 1] for w in range(n)}, -1))
        choices = Case((-MAX_SCORE,) * n, (MAX_SCORE,) * n, tuple(conditions))
        if not (found := Search(choices, {}, -1).run(stopped, 1, MAX_NODES).points):
            break
        scores = found[0]
    return None
