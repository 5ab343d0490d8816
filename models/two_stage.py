"""The problem `two-stage`: give each first-stage word the size of its second-stage code."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from math import comb
from pathlib import Path
from typing import Any

from ..checker.channel import above, bits
from ..checker.strict import MAX_LENGTH
from ..instances.schema import Field, FieldError, Parameters, choice, integer
from .codes import LENGTH, Code
from .model import AtMostOne, Constraint, Linear, Model, Variable, ones
from .problem import Problem, Witness


def assignment_model(n1: int, frontier: Sequence[int], by_weight: bool = False) -> Model:
    """Theorem 2, or Corollary 1 if `by_weight`, where a code of size k has frontier[k] free.

    Variable v * largest + k is 1 if word v's code has more than k words. Counting in unary
    keeps the model exact for a frontier that is not concave.
    """
    largest = len(frontier) - 1
    steps = [range(v * largest, (v + 1) * largest) for v in range(2**n1)]
    losses = [before - after for before, after in pairwise(frontier)]
    variables = (Variable(f"y{bits(v, n1)}_{k + 1}") for v in range(2**n1) for k in range(largest))
    constraints: list[Constraint] = []
    for v, own in enumerate(steps):
        constraints += [Linear(((a, 1), (b, -1)), low=0) for a, b in pairwise(own)]
        arriving = ones(step for u in above(v, n1) for step in steps[u])
        constraints.append(Linear((*zip(own, losses, strict=True), *arriving), high=frontier[0]))
        if by_weight and v != (first := 2 ** v.bit_count() - 1):
            tied = zip(own, steps[first], strict=True)
            constraints += [Linear(((a, 1), (b, -1)), 0, 0) for a, b in tied]
    return Model(tuple(variables), tuple(constraints), ones(range(2**n1 * largest)))


def any_split_model(models: Mapping[int, Model]) -> Model:
    """One model for the best of several splits. Those not chosen get no messages."""
    variables = [Variable(f"split{n1}") for n1 in models]
    constraints: list[Constraint] = [AtMostOne(tuple(range(len(models))))]
    for chosen, model in enumerate(models.values()):
        start = len(variables)
        variables += model.variables
        constraints += [Linear(((chosen, 1), (v, -1)), low=0) for v in range(start, len(variables))]
        for terms, low, high in (constraint.linear() for constraint in model.constraints):
            constraints.append(Linear(tuple((start + v, a) for v, a in terms), low, high))
    return Model(tuple(variables), tuple(constraints), ones(range(len(models), len(variables))))


def assigned_sizes(values: Sequence[int], n1: int) -> list[int]:
    largest = len(values) >> n1
    return [sum(values[v * largest : (v + 1) * largest]) for v in range(2**n1)]


def fits(sizes: Sequence[int], n1: int, frontier: Sequence[int]) -> bool:
    """Whether codes with this frontier have the free points that the sizes need."""
    return all(
        size < len(frontier) and sum(sizes[u] for u in above(v, n1)) <= frontier[size]
        for v, size in enumerate(sizes)
    )


def best_by_weight(n1: int, frontier: Sequence[int]) -> list[int]:
    """Corollary 1 by dynamic programming, from the top weight down: a size for each word."""
    # best[k]: most messages, and their sizes, from this weight up if its size is at most k.
    best: list[tuple[int, tuple[int, ...]]] = [(0, ())] * len(frontier)
    for w in reversed(range(n1 + 1)):
        upper, best = best, []
        for size, free in enumerate(frontier):
            messages, sizes = upper[min(free // max(n1 - w, 1), len(frontier) - 1)]
            best.append(max([(messages + comb(n1, w) * size, (size, *sizes)), *best[-1:]]))
    return [best[-1][1][v.bit_count()] for v in range(2**n1)]


def scheme_witness(n1: int, n2: int, sizes: Sequence[int], codes: Sequence[Code]) -> Witness:
    """codes[k] is the second-stage code of size k."""
    texts = [[bits(word, n2) for word in sorted(code)] for code in codes]
    return {"n1": n1, "n2": n2, "codes": {bits(v, n1): texts[k] for v, k in enumerate(sizes)}}


def splits_of(parameters: Parameters) -> list[int]:
    """The lengths n1 that an instance allows, shortest second stage first."""
    return [parameters["n1"]] if "n1" in parameters else list(range(parameters["n"] - 1, 0, -1))


class TwoStage(Problem):
    fields = (
        LENGTH,
        Field("n1", integer(1, MAX_LENGTH - 1)),
        Field("n2", integer(1, MAX_LENGTH - 1)),
        Field("t", integer(1, MAX_LENGTH)),
        Field("assignment", choice("vertex", "weight"), default="vertex"),
    )

    def prepare(self, parameters: Parameters, folder: Path) -> Mapping[str, Any]:
        n = parameters["n"]
        if parameters.pop("t", 1) != 1:
            raise FieldError("t", "two-stage schemes are for one error, so t must be 1")
        if n < 2:
            raise FieldError("n", "two stages need n of at least 2")
        for key in ("n1", "n2"):
            if parameters.get(key, 1) >= n:
                raise FieldError(key, f"{key} = {parameters[key]} must be less than n = {n}")
        if (n2 := parameters.pop("n2", None)) and parameters.setdefault("n1", n - n2) != n - n2:
            raise FieldError("n2", f"n1 + n2 must be n = {n}, not {parameters['n1'] + n2}")
        return {}
