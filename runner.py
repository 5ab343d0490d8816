"""The race: backends attack one model at once, until the best solution meets the best bound.

`python runner.py ARGS` is `zrace race ARGS`.
"""

import sys
import time
from collections.abc import Callable, Sequence
from functools import partial
from math import inf
from typing import Any

from zrace.models.model import Model
from zrace.solvers.entrants import Entrant
from zrace.workers.pool import Job, Pool


class Contradiction(Exception):
    """Two claims cannot both be true, so a solver is wrong."""


class Race:
    """Enter it, pump the pool and call `over` until it says so, then `finish`."""

    def __init__(
        self,
        pool: Pool,
        entrants: Sequence[Entrant],
        model: Model,
        seed: int,
        warn: Callable[[str], None],
        on_progress: Callable[["Race"], None],
    ) -> None:
        self.model = model
        self.values: Sequence[int] | None = None
        self.value: int | None = None
        self.finder: str | None = None
        self.winner: str | None = None
        self.outcomes: dict[str, str] = {}
        self.sizes: dict[str, dict[str, int]] = {}
        self.seconds = 0.0
        self._pool, self._warn, self._on_progress = pool, warn, on_progress
        self._entrants = entrants
        self._started = time.monotonic()
        self._bounds: dict[str, float] = {}  # -inf claims that there is no solution
        self._ceiling = model.constant + model.span(model.objective)[1]
        self._running: dict[Entrant, Job] = {}
        able = [entrant for entrant in entrants if not entrant.obstacle]
        for entrant in able:
            job = entrant.job(model, seed, threads=max(1, pool.cores - len(able) + 1))
            job.weight = entrant.weight(model)
            job.on_event = partial(self._hear, entrant)
            self._running[entrant] = pool.submit(job)

    @property
    def bound(self) -> float:
        """On the backends' word: inf if none has one, -inf if the model is infeasible."""
        if self.value == self._ceiling:
            return self._ceiling
        return min(self._bounds.values(), default=inf)

    @property
    def abandoned(self) -> bool:
        """No backend is able to work on the model."""
        return all(state.startswith(("failed", "unavailable")) for state in self.states().values())

    def states(self) -> dict[str, str]:
        return {
            entrant.name: self.outcomes.get(entrant.name, "running" if entrant.facts else "loading")
            for entrant in self._entrants
        }

    def over(self) -> bool:
        for entrant in self._entrants:
            job = self._running.get(entrant)
            if entrant.name in self.outcomes:
                continue
            if entrant.obstacle or job is None:
                self._warn(f"{entrant.name} is unavailable: {entrant.obstacle}")
                self._retire(entrant, f"unavailable: {entrant.obstacle}")
            elif job.error:
                self._disqualify(entrant, job.error)
            elif job.done and entrant.name != self.winner:
                self._retire(entrant, "gave up")
            else:
                job.weight = entrant.weight(self.model)
        return self.winner is not None or not self._running

    def finish(self, unfinished: str) -> None:
        """Stop the entrants that still run; `unfinished` is their outcome if nobody won."""
        self.over()
        for entrant in list(self._running):
            outcome = "stopped" if self.winner else unfinished
            if not entrant.facts:
                outcome += " while loading"
            self._retire(entrant, "won" if entrant.name == self.winner else outcome)
        self.seconds = time.monotonic() - self._started

    def _hear(self, entrant: Entrant, kind: str, payload: Any) -> None:
        if entrant.name in self.outcomes:
            return
        before = self.value, self.bound
        if kind == "size":
            self.sizes[entrant.name] = payload
        elif kind == "solution":
            self._take_solution(entrant, payload)
        else:
            claim = -inf if kind == "infeasible" else payload
            self._bounds[entrant.name] = min(claim, self._bounds.get(entrant.name, inf))
        for name, bound in self._bounds.items():
            if self.value is not None and bound < self.value:
                claim = "there is none" if bound == -inf else f"none exceeds {bound}"
                raise Contradiction(
                    f"{self.finder} found a valid solution worth {self.value}, "
                    f"but {name} claims that {claim}"
                )
        if self.winner is None and self.bound in (self.value, -inf):
            self.winner = entrant.name
        if (self.value, self.bound) != before:
            self._on_progress(self)

    def _take_solution(self, entrant: Entrant, values: Sequence[int]) -> None:
        if cause := self.model.violation(values):
            self._disqualify(entrant, f"it returned an invalid solution ({cause})")
        elif self.value is None or self.model.value(values) > self.value:
            self.values, self.value, self.finder = values, self.model.value(values), entrant.name
            for rival, job in self._running.items():
                if rival is not entrant and self.model.objective:
                    self._pool.tell(job, values)

    def _disqualify(self, entrant: Entrant, cause: str) -> None:
        """Its solutions were rechecked and stay; its bounds are only its word and go."""
        entrant.faults += 1
        self._bounds.pop(entrant.name, None)
        if self.bound not in (self.value, -inf):
            self.winner = None
        self._warn(f"{entrant.name} failed: {cause}")
        self._retire(entrant, f"failed: {cause}")

    def _retire(self, entrant: Entrant, outcome: str) -> None:
        self.outcomes[entrant.name] = outcome
        if job := self._running.pop(entrant, None):
            self._pool.cancel(job)


if __name__ == "__main__":
    from zrace.cli.main import main

    sys.exit(main(["race", *sys.argv[1:]]))
