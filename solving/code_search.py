"""Searches for the best codes of one length. A size of None stands for the largest size."""

import time
from collections import Counter
from collections.abc import Iterable, Sequence
from math import inf
from typing import Any

from ..checker.profiles import Family, contains
from ..instances.schema import describe
from ..models.codes import Profile, chosen_words, code_model, profile_of
from ..models.model import Model
from ..runner import Contradiction, Race
from ..strategies.nested import CodeBook
from ..strategies.profiles import prefixes, profile_model, shown
from ..strategies.symmetry import fix_lightest_words
from ..workers.pool import Job
from .code_bounds import CodeBounds
from .session import Session

FIRST_BUDGET = 3.0  # seconds for a model's first race; each retry gets twice the last
PROFILES_PER_WHOLE_MODEL = 4


class CodeSearch:
    def __init__(self, session: Session, n: int, t: int, group: Sequence[Any] = ()) -> None:
        self.session, self.n, self.t = session, n, t
        self.book = CodeBook(n, t)
        self.bounds = CodeBounds(session, Family(n, t))
        self.races: dict[int | None, Race] = {}  # the one that mattered most, for each size
        self.closed_at: dict[int | None, float] = {}
        self._group = group
        self._deadline = session.deadline
        self._wanted: set[int | None] = set()
        self._reported: dict[int | None, tuple[int | None, int | None]] = {}
        self._timeouts: Counter[Any] = Counter()  # by size, by profile and by whole model
        self._local_search: Job | None = None
        self._bounds_first = session.uses("profiles") or session.uses("cutoffs")

    def label(self, size: int | None) -> str:
        kind, sized = ("max-size", {}) if size is None else ("f-optimal", {"size": size})
        return describe({"problem": kind, "n": self.n, **sized, "t": self.t})

    def closed(self, size: int | None) -> bool:
        bound = self.bounds.of(size)
        return bound is not None and (bound < 0 or bound == self.book.value(size))

    def solve(self, sizes: Sequence[int] | None, deadline: float) -> Sequence[int]:
        """Solve these sizes, or else all up to the first that is impossible, and return them."""
        self._deadline = deadline
        self.session.entrants()
        if sizes is None and self._bounds_first:
            self._refresh(None)
        while True:
            wanted = self._every_size() if sizes is None else sizes
            self._wanted = set(wanted)
            unsolved = [size for size in wanted if not self.closed(size)]
            if not unsolved or not self.session.remaining(deadline):
                break
            size = self._pick(unsolved)
            if not self._visit(size, alone=len(unsolved) == 1):
                self._on_timeout(size, unsolved)
        self._end_local_search()
        return wanted

    def solve_largest(self, deadline: float) -> None:
        self._deadline, self._wanted = deadline, {None}
        self.session.entrants()
        while not self.closed(None) and self.session.remaining(deadline):
            if self._bounds_first:
                self._refresh(None)
            top = self.bounds.of(None)
            if self.closed(None):
                break
            if top is None or not self.session.uses("profiles"):
                self._race_whole(None, deadline)
            elif not self._visit(top, alone=True, whole=None):
                self.bounds.splitting.add(None)
                self._on_timeout(top, [])
        self._end_local_search()

    def prove(self, size: int | None, deadline: float) -> dict[str, Any] | None:
        """Bring the tree down to the bound that backends claim, and complete its proof."""
        while self.session.uses("proofs") and self.session.remaining(deadline):
            self.bounds.refresh(size, self.book.value(size), deadline)
            claimed, by_tree = self.bounds.of(size), self.bounds.by_tree(size)
            profiles = self.bounds.best_profiles(size)
            if claimed is None or by_tree is None or by_tree <= claimed or not profiles:
                break
            if profiles[0] in self.bounds.lemmas.profiles:
                break  # the prover has stopped answering
            race = self.races.get(size)
            self.bounds.lemmas.assume(
                profiles[0], race.winner or "a backend" if race else "a backend"
            )
        return self.bounds.proof(size, deadline)

    def _every_size(self) -> range:
        largest = self.bounds.of(None)
        return range(1, (self.book.largest if largest is None else largest) + 2)

    def _pick(self, unsolved: Sequence[int]) -> int:
        """Largest first, for its nested codes; after time-outs, far from where they were."""
        hard = [size for size in unsolved if self._timeouts[size]]

        def priority(size: int) -> tuple[int, int, int]:
            distance = min((abs(size - other) for other in hard), default=0)
            return -self._timeouts[size], distance, size

        return max(unsolved, key=priority)

    def _visit(self, size: int, alone: bool, whole: int | None = -1) -> bool:
        """One step at this size; False on a time-out. `whole` is the model to fall back on."""
        whole = size if whole == -1 else whole
        if self._bounds_first:
            self._refresh(size)
        if self.closed(size):
            return True
        profiles = self.bounds.best_profiles(size) if self.session.uses("profiles") else []
        if not profiles:
            patient = alone or not self._bounds_first
            return self._race_whole(
                whole, self._deadline if patient else self._budget(("whole", whole))
            )
        # Profiles differ a lot in difficulty, so all get a turn before one gets more time.
        profile = min(profiles, key=self._timeouts.__getitem__)
        race = self._race_profile(profile, size, self._budget(profile))
        if race.bound == -inf:
            self._learn(profile, race)
        if race.winner:
            return True
        self._timeouts[profile] += 1
        self._start_local_search()
        if self._timeouts[size] % PROFILES_PER_WHOLE_MODEL == 0:
            self._race_whole(whole, self._budget(("whole", whole)))
        return False

    def _budget(self, key: Any) -> float:
        seconds = FIRST_BUDGET * 2 ** min(self._timeouts[key], 20)
        left = self.session.remaining(self._deadline)
        return time.monotonic() + min(seconds, max(left / 2, min(left, 1.0)))

    def _on_timeout(self, size: int, unsolved: Sequence[int]) -> None:
        """The case is hard, so make sure that every size has a bound to show."""
        self._timeouts[size] += 1
        self.bounds.splitting.add(size)
        if self._bounds_first:
            deadline = self.session.share(0.25)
            for other in unsolved:
                if self.bounds.by_tree(other) is None:
                    self._refresh(other, deadline)

    def _refresh(self, size: int | None, deadline: float | None = None) -> None:
        if deadline is None:
            deadline = self._budget(None) if size in self.bounds.splitting else self._deadline
        self.bounds.refresh(size, self.book.value(size), min(deadline, self._deadline))
        self._report([size])

    def _race_profile(self, profile: Profile, size: int, deadline: float) -> Race:
        lightest = profile[self.t + 1] if self.t < self.n else 0
        model = self._without_symmetry(profile_model(self.t, profile), lightest)
        label = f"{self.label(size)}, profile {shown(profile)}"
        known = self.book.value(size)

        def settled() -> bool:
            return self.book.value(size) != known and self.closed(size)

        race = self.session.race(model, label, deadline, settled=settled)
        if race.values and race.finder:
            self._take(chosen_words(race.values, self.n), race.finder, race, size)
        self.races.setdefault(size, race)
        return race

    def _learn(self, profile: Profile, race: Race) -> None:
        """Keep the shortest prefix that is refuted too, for it excludes the most."""
        self.races[sum(profile)] = race
        for prefix in reversed(prefixes(profile)[:-1]):
            entry = self.book.entries.get(sum(prefix))
            if entry and contains(profile_of(entry.code, self.n), prefix):
                break
            shorter = self._race_profile(prefix, sum(prefix), self._budget(prefix))
            if shorter.bound != -inf:
                break
            profile, race = prefix, shorter
        self.bounds.lemmas.assume(profile, race.winner or "a backend")
        self._check_consistency(self.book.entries)

    def _race_whole(self, size: int | None, deadline: float) -> bool:
        cuts, counters = self.session.uses("cuts"), self.session.uses("counters")
        model = self._without_symmetry(code_model(self.n, self.t, size, cuts, counters))
        known = self.book.value(size) if self.session.uses("cutoffs") else None
        if known is not None:
            model = model.at_least(known + 1)

        def on_progress(race: Race) -> None:
            if race.values and race.finder:
                self._take(chosen_words(race.values, self.n), race.finder, race, size)

        def settled() -> bool:
            return self.session.uses("cutoffs") and self.closed(size)

        def on_bound(race: Race) -> None:
            on_progress(race)
            if 0 <= race.bound < inf:
                self._report([size], int(max(race.bound, known or 0)))

        race = self.session.race(model, self.label(size), deadline, on_bound, settled)
        if race.bound < inf:
            self.bounds.claim(size, int(max(race.bound, -1 if known is None else known)))
            self._check_consistency([size])
        if race.winner or size not in self.races:
            self.races[size] = race
        self._report([size])
        self._timeouts["whole", size] += not self.closed(size)
        return self.closed(size)

    def _without_symmetry(self, model: Model, lightest: int = 0) -> Model:
        if self.session.uses("symmetry"):
            return fix_lightest_words(model, self.n, self.t, lightest)
        return model

    def _take(self, code: Sequence[int], finder: str, race: Race | None, size: int | None) -> None:
        only = None if self.session.uses("nested") else min(size or len(code), len(code))
        improved: list[int | None] = list(self.book.offer(code, finder, only))
        if improved and improved[-1] == self.book.largest:
            improved.append(None)
        for other in improved:
            if race:
                self.races[other] = race
            else:
                self.races.pop(other, None)
        self._check_consistency(improved)
        self._report(improved)

    def _check_consistency(self, sizes: Iterable[int | None]) -> None:
        for size in sizes:
            entry = self.book.best(size)
            value, bound = self.book.value(size), self.bounds.of(size)
            if entry is None or value is None:
                continue
            if self.bounds.lemmas.profiles:
                self.bounds.lemmas.check_against(profile_of(entry.code, self.n), entry.finder)
            if bound is not None and value > bound:
                cause = f"{entry.finder} reached {value}, but a backend claims a bound of {bound}"
                raise Contradiction(f"{self.label(size)}: {cause}")

    def _report(self, sizes: Iterable[int | None], live_bound: int | None = None) -> None:
        for size in self._wanted.intersection(sizes):
            bounds = (b for b in (self.bounds.of(size), live_bound) if b is not None)
            state = self.book.value(size), min(bounds, default=None)
            if self._reported.get(size) != state:
                self._reported[size] = state
                self.session.progress(self.label(size), *state)
            if self.closed(size):
                self.closed_at.setdefault(size, self.session.elapsed())

    def _start_local_search(self) -> None:
        if self._local_search is None and self.session.uses("local-search"):
            arguments = self.n, self.t, self._group, self.session.options.seed, None in self._wanted
            job = self.session.submit("tabu search", "strategies.jobs:stream_codes", *arguments)
            job.on_event = lambda _, code: self._take(code, "tabu", None, None)
            self._local_search = job

    def _end_local_search(self) -> None:
        if self._local_search:
            self._local_search.on_event = None
            self.session.pool.stop(self._local_search)
