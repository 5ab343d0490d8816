"""The workers, the clock and the history that one run shares."""

import time
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from math import inf
from typing import Any, Self

from ..instances.errors import InputError
from ..instances.schema import Instance
from ..models.model import Model
from ..runner import Race
from ..solvers import registry
from ..solvers.entrants import Entrant
from ..solvers.interface import OptionError
from ..workers.interrupts import Interrupts
from ..workers.pool import Job, Pool, available_cores
from .options import DEFAULT_TIME_LIMIT, Observer, Options

PROVER_WEIGHT = 6.0
SECONDS_TO_FAIL_LOADING = 0.25
MAX_TRACE = 5000
_ROOT = __name__.partition(".")[0]


def backend_names(instance: Instance, options: Options) -> list[str]:
    try:
        if options.backends:
            return registry.normalise(options.backends)
    except OptionError as error:
        raise InputError(str(error)) from None
    try:
        names = registry.normalise(instance.backends)
        registry.require_allowed(names, options.allowed_programs)
    except OptionError as error:
        raise InputError(str(error), instance.path, instance.line) from None
    return names or registry.default_names()


class Session:
    def __init__(self, options: Options, observer: Observer | None = None) -> None:
        self.options = options
        self.observer = observer or Observer()
        self.pool = Pool(options.jobs or available_cores(), options.memory_limit_mb, self.warn)
        self.interrupts = Interrupts()
        self.frontiers: dict[int, Any] = {}  # second stages, by length, that instances share
        self.abandoned = False  # no backend was able to work on this instance
        self.trace: list[tuple[float, str, int | None, int | None]] = []
        self.largest_model: dict[str, Any] = {}
        self.started = self.deadline = time.monotonic()
        self._known: dict[str, Entrant] = {}
        self._names: Sequence[str] = ()
        self._warned: set[str] = set()
        self._races = 0
        self._exits = ExitStack()

    def __enter__(self) -> Self:
        self._exits.enter_context(self.interrupts)
        self._exits.enter_context(self.pool)
        return self

    def __exit__(self, *_: object) -> None:
        self._exits.close()

    def warm_up(self) -> None:
        """The prover is needed first and loads slowest: start it before importing the rest."""
        if "profiles" not in self.options.without:
            self.submit("prover", "proofs.jobs:load")
            self.pool.pump(wait=0)

    def begin(self, instance: Instance, default_limit: float = DEFAULT_TIME_LIMIT) -> None:
        """Start an instance's clock."""
        self.started = time.monotonic()
        limit = self.options.time_limit or instance.time_limit or default_limit
        self.deadline = self.started + limit
        self.abandoned, self.trace, self._races = False, [], 0
        self._names = backend_names(instance, self.options)
        for entrant in self._known.values():
            entrant.faults = 0

    def entrants(self, names: Sequence[str] | None = None) -> list[Entrant]:
        """The instance's backends, which start loading at the first call."""
        for name in names or self._names:
            if name not in self._known:
                self._known[name] = Entrant(name, self.pool, first=not self._known)
        return [self._known[name] for name in names or self._names]

    def loaded(self) -> list[Entrant]:
        return list(self._known.values())

    def check_options(self, instance: Instance) -> None:
        """Only a backend knows its options, so ask those that are given some."""
        names = [name for name in backend_names(instance, self.options) if ":" in name]
        for entrant in self.entrants(names) if names else []:
            self.wait(entrant.loading, time.monotonic() + 30, "loading")
            if cause := entrant.facts.get("misnamed"):
                place = () if self.options.backends else (instance.path, instance.line)
                raise InputError(f"backend {entrant.name}: {cause}", *place)

    def report_unavailable(self) -> None:
        """A short run can end before a backend loads, but a missing one fails early."""
        while not self.interrupts.received and any(
            not entrant.loading.done and entrant.loading.ran < SECONDS_TO_FAIL_LOADING
            for entrant in self.loaded()
        ):
            self.pool.pump()
        for entrant in self.loaded():
            if cause := entrant.facts.get("unavailable"):
                self.warn(f"{entrant.name} is unavailable: {cause}")

    def uses(self, switch: str) -> bool:
        if switch == "local-search" and list(self._names) != registry.default_names():
            return False  # whoever names backends wants to see what they do
        return switch not in self.options.without

    def elapsed(self) -> float:
        return time.monotonic() - self.started

    def remaining(self, deadline: float | None = None) -> float:
        if self.interrupts.received or self.abandoned:
            return 0.0
        return max(0.0, (self.deadline if deadline is None else deadline) - time.monotonic())

    def share(self, fraction: float, at_most: float = inf) -> float:
        """The deadline for a part of the time that is left."""
        return time.monotonic() + min(self.remaining() * fraction, at_most)

    def warn(self, text: str) -> None:
        if text not in self._warned:
            self._warned.add(text)
            self.observer.warn(text)

    def progress(self, label: str, value: int | None, bound: int | None) -> None:
        if len(self.trace) < MAX_TRACE:
            self.trace.append((round(self.elapsed(), 3), label, value, bound))
        self.observer.progress(label, value, bound)

    def submit(self, lane: str, target: str, *arguments: Any) -> Job:
        """Start work that is not a backend's; `target` is relative to the package."""
        return self.pool.submit(
            Job(lane, f"{_ROOT}.{target}", arguments, weight=PROVER_WEIGHT, quiet=True)
        )

    def wait(self, job: Job, deadline: float, label: str) -> Any:
        """The job's result. At the deadline it is asked for what it has; None if that fails."""
        while not job.done:
            if not self.remaining(deadline):
                self.pool.stop(job)
            self.observer.activity(label, {job.lane: "running"})
            self.pool.pump()
        if job.error and not job.stopped:
            self.warn(f"the {job.lane} failed: {job.error}")
        return job.result

    def race(
        self,
        model: Model,
        label: str,
        deadline: float,
        on_progress: Callable[[Race], None] = lambda race: None,
        settled: Callable[[], bool] = lambda: False,
    ) -> Race:
        """Race until it is won, the deadline comes, or other evidence has `settled` it."""
        seed = (self.options.seed * 7919 + self._races) % 2**31
        self._races += 1
        race = Race(self.pool, self.entrants(), model, seed, self.warn, on_progress)
        try:
            while not race.over() and not settled() and self.remaining(deadline):
                self.observer.activity(label, race.states())
                self.pool.pump()
            if race.winner is None and settled():
                race.winner = race.finder
        finally:
            stopped = settled() or self.interrupts.received
            race.finish("stopped" if stopped else "out of time")
        if race.abandoned or set(race.outcomes.values()) == {"gave up"}:
            self.abandoned = True
        if (nonzeros := model.nonzeros()) > self.largest_model.get("nonzeros", -1):
            self.largest_model = {
                "variables": len(model.variables),
                "constraints": len(model.constraints),
                "nonzeros": nonzeros,
                "translated": race.sizes,
            }
        return race

    def history(self, label: str, race: Race | None) -> dict[str, Any]:
        """The `run` field of a certificate; `race` is the one that mattered most."""
        outcomes = race.outcomes if race else {}
        backends = {
            name: {
                "version": self._known[name].facts.get("version") if name in self._known else None,
                "outcome": outcomes.get(name, "not needed"),
            }
            for name in self._names
        }
        trace = [[when, value, bound] for when, name, value, bound in self.trace if name == label]
        without = sorted(self.options.without)
        return {"seed": self.options.seed, "without": without, "backends": backends, "trace": trace}
