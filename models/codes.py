"""The problems `f-optimal` and `max-size`. Variable `word` is 1 if the word is in the code."""

from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from math import comb
from pathlib import Path
from typing import Any

from ..checker.channel import ball, ball_size, bits
from ..checker.strict import MAX_LENGTH
from ..checker.theorem1 import inequalities, weight_limits
from ..instances.groups import generator_texts, read_symmetry
from ..instances.schema import Field, FieldError, Parameters, Raw, integer, items
from .model import AtMostOne, Cardinality, Constraint, Linear, Model, Variable, ones
from .problem import MAX_NONZEROS, Problem, Witness

Code = tuple[int, ...]
Profile = tuple[int, ...]


@lru_cache(maxsize=2)
def packing(n: int, t: int) -> Model:
    """All codes: no point lies in two balls."""
    sources: list[list[int]] = [[] for _ in range(2**n)]
    for word in range(2**n):
        for point in ball(word, t):
            sources[point].append(word)
    variables = tuple(Variable("x" + bits(word, n)) for word in range(2**n))
    return Model(variables, tuple(AtMostOne(tuple(s)) for s in sources if len(s) > 1))


def code_model(n: int, t: int, size: int | None, cuts: bool = True) -> Model:
    """Most free points with `size` words or, without a size, most words."""
    base = packing(n, t)
    variables, constraints = list(base.variables), list(base.constraints)
    counted: Sequence[Sequence[int]] = layers(n)
    if cuts:
        counters, rows = _theorem_1(n, t, nonempty=size != 0)
        variables += counters
        constraints += rows
        counted = [[2**n + w] for w in range(n + 1)]
    if size is not None:
        constraints.append(Cardinality(tuple(range(2**n)), size, size))
        if cuts:
            constraints.append(Linear(ones(range(2**n, len(variables))), size, size))
    worth = [1 if size is None else -ball_size(w, t) for w in range(n + 1)]
    objective = tuple((v, worth[w]) for w, layer in enumerate(counted) for v in layer)
    return Model(tuple(variables), tuple(constraints), objective, 0 if size is None else 2**n)


def _theorem_1(n: int, t: int, nonempty: bool) -> tuple[list[Variable], list[Constraint]]:
    limits = weight_limits(n, t)
    counters = [Variable(f"z{w}", int(w == 0 and nonempty), limits[w]) for w in range(n + 1)]
    rows: list[Constraint] = [
        Linear((*ones(layer), (2**n + w, -1)), 0, 0) for w, layer in enumerate(layers(n))
    ]
    cuts = (
        Linear(tuple(sorted((2**n + w, a) for w, a in terms.items() if a)), high=limit)
        for terms, limit in inequalities(n, t)
        if sum(a * limits[w] for w, a in terms.items()) > limit
    )
    return counters, [*rows, *dict.fromkeys(cuts)]


def layers(n: int) -> list[tuple[int, ...]]:
    """The words of each weight."""
    by_weight: list[list[int]] = [[] for _ in range(n + 1)]
    for word in range(2**n):
        by_weight[word.bit_count()].append(word)
    return [tuple(layer) for layer in by_weight]


def chosen_words(values: Sequence[int], n: int) -> Code:
    return tuple(word for word in range(2**n) if values[word])


def profile_of(code: Iterable[int], n: int) -> Profile:
    weights = [word.bit_count() for word in code]
    return tuple(weights.count(w) for w in range(n + 1))


def free_points(profile: Sequence[int], t: int) -> int:
    return 2 ** (len(profile) - 1) - sum(z * ball_size(w, t) for w, z in enumerate(profile))


def code_witness(code: Iterable[int], n: int) -> Witness:
    return {"codewords": [bits(word, n) for word in sorted(code)]}


def _sizes(raw: Raw) -> int | list[int] | str:
    if isinstance(raw, str) and raw.lower() == "all":
        return "all"
    sizes = sorted({integer(0, 2**MAX_LENGTH + 1)(item) for item in items(raw)})
    return sizes[0] if len(sizes) == 1 else sizes


LENGTH = Field("n", integer(1, MAX_LENGTH), required=True, aliases=("length",))
_ERRORS = Field("t", integer(1, MAX_LENGTH), default=1, aliases=("errors",))
_GROUP = Field("group", generator_texts)


class MaxSize(Problem):
    fields: tuple[Field, ...] = (LENGTH, _ERRORS, _GROUP)

    def prepare(self, parameters: Parameters, folder: Path) -> Mapping[str, Any]:
        n, t = parameters["n"], parameters["t"]
        nonzeros = sum(comb(n, w) * ball_size(w, t) for w in range(n + 1))
        if nonzeros > MAX_NONZEROS:
            cause = f"n = {n}, t = {t} needs {nonzeros} coefficients; the limit is {MAX_NONZEROS}"
            raise FieldError("t", cause)
        # A group only guides the search, so it is no part of the problem that results state.
        try:
            return {"group": [read_symmetry(text, n) for text in parameters.pop("group", [])]}
        except ValueError as error:
            raise FieldError("group", str(error)) from None


class FOptimal(MaxSize):
    fields = (LENGTH, Field("size", _sizes, default="all", aliases=("M", "sizes")), _ERRORS, _GROUP)


def listed_sizes(parameters: Parameters) -> list[int] | None:
    """The sizes that an `f-optimal` instance names; None for `all`."""
    size = parameters["size"]
    return None if size == "all" else size if isinstance(size, list) else [size]
