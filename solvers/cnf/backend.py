"""The `cnf` backend: a SAT solver from PySAT, asked for ever better solutions."""

import random
import time
from collections.abc import Callable, Sequence

import pysat
from pysat.solvers import Solver

from ...instances.errors import unknown
from ...models.model import Model
from ..interface import Backend, Context, OptionError
from .cardinality import cardinality_names, encoding
from .names import AT_MOST_ONE, CARDINALITY, SOLVERS
from .translation import Translation

ONE_SHOT = ("kissat404",)  # neither incremental nor resumable after a conflict budget
SECONDS_BETWEEN_CHECKS = 0.1

# Solves the clauses so far: an assignment, False if there is none, None if stopped.
Decide = Callable[[], Sequence[int] | bool | None]


class Cnf(Backend):
    capabilities = frozenset({"decision", "incumbents"})

    def __init__(self, options: Sequence[str] = ()) -> None:
        options = [option.strip().lower() for option in options]
        kinds: list[Sequence[str]] = [SOLVERS, CARDINALITY, AT_MOST_ONE]
        if not all(any(option in kind for kind in kinds) for option in options):
            kinds[1] = cardinality_names()
        for option in options:
            if not any(option in kind for kind in kinds):
                raise OptionError(unknown("option", option, (x for kind in kinds for x in kind)))
        solvers, encodings, at_most_ones = ([o for o in options if o in kind] for kind in kinds)
        for chosen in (solvers, encodings, at_most_ones):
            if len(chosen) > 1:
                raise OptionError(f"{' and '.join(chosen)} exclude each other")
        self._solver = next(iter(solvers), SOLVERS[0])
        self._cardinality = next(iter(encodings), CARDINALITY[0])
        self._at_most_one = next(iter(at_most_ones), None)
        encoding(self._cardinality)  # a broken plugin shows now, not in the middle of a race

    def version(self) -> str:
        return f"python-sat {pysat.__version__}, {self._solver}, {self._cardinality}"

    def solve(self, model: Model, context: Context) -> None:
        translation = Translation(model, self._cardinality, self._at_most_one)
        clauses = translation.sink.clauses
        random.Random(context.seed).shuffle(clauses)  # most of these solvers take no seed

        def from_scratch() -> Sequence[int] | bool:
            with Solver(name=self._solver, bootstrap_with=clauses) as fresh:
                return fresh.solve() and fresh.get_model()

        if self._solver in ONE_SHOT:
            optimise(translation, from_scratch, context)
            return
        with Solver(name=self._solver) as solver:

            def incrementally() -> Sequence[int] | bool | None:
                solver.append_formula(clauses)
                clauses.clear()
                return _in_slices(solver, context)

            optimise(translation, incrementally, context)


def optimise(translation: Translation, decide: Decide, context: Context) -> None:
    """Demand more than the best solution known, ours or another's, until nothing is left."""
    model, sink = translation.model, translation.sink
    context.size(variables=sink.variables, clauses=len(sink.clauses))
    best = None
    while not context.stopped() and (answer := decide()) is not None:
        if isinstance(answer, bool):
            if best is None:
                context.infeasible()
            else:
                context.bound(best)
            return
        values = translation.values(answer)
        context.solution(values)
        best = max(model.value(values), model.value(context.incumbent() or values))
        translation.demand(best + 1)


def _in_slices(solver: Solver, context: Context) -> Sequence[int] | bool | None:
    """CaDiCaL cannot be interrupted (pysat #78), so search under conflict budgets."""
    budget = 1000
    while not context.stopped():
        started = time.process_time()
        solver.conf_budget(budget)
        if (answer := solver.solve_limited()) is not None:
            return answer and (solver.get_model() or [])
        if time.process_time() - started < SECONDS_BETWEEN_CHECKS:
            budget *= 2
    return None
