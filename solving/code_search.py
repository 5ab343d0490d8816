"""Decides which size and which profile to race next, and for how long."""

import time
from collections import Counter
from collections.abc import Hashable, Sequence
from math import inf

from ..checker.profiles import contains
from ..instances.groups import Symmetry
from ..models.codes import Profile, profile_of
from ..runner import Race
from ..strategies.constructions import constructed_codes
from ..strategies.profiles import prefixes
from ..workers.pool import Job
from .code_races import race_profile, race_whole
from .code_state import CodeState

FIRST_BUDGET = 3.0  # seconds for a model's first race; each retry gets twice the last
PATIENCE = 5.0  # seconds after which local search joins in, even if no race has timed out
PROFILES_PER_WHOLE_MODEL = 4


class CodeSearch:
    def __init__(self, state: CodeState, deadline: float, group: Sequence[Symmetry] = ()) -> None:
        self._state, self._session, self._bounds = state, state.session, state.bounds
        self._deadline, self._group = deadline, group
        self._started = time.monotonic()
        self._timeouts: Counter[Hashable] = Counter()  # by size, by profile and by whole model
        self._local_search: Job | None = None
        self._bounds_first = self._session.uses("profiles") or self._session.uses("cutoffs")
        self._session.entrants()  # they load while the first bound is computed

    def solve(self, sizes: Sequence[int] | None) -> Sequence[int]:
        """Solve these sizes, or else all up to the first that is impossible, and return them."""
        if sizes is None:
            self._refresh(None)
        while True:
            wanted = self._every_size() if sizes is None else sizes
            self._state.wanted = set(wanted)
            if self._state.closed(wanted[-1]):
                self._refresh(wanted[-1])  # if impossible, it needs its own proof in good time
            unsolved = [size for size in wanted if not self._state.closed(size)]
            if not unsolved or not self._session.remaining(self._deadline):
                break
            size = self._pick(unsolved)
            if not self._visit(size, whole=size, alone=len(unsolved) == 1):
                self._on_timeout(size, unsolved)
        self._end_local_search()
        return wanted

    def solve_largest(self) -> None:
        self._state.wanted = {None}
        while self._session.remaining(self._deadline):
            self._refresh(None)
            if self._state.closed(None):
                break
            if (top := self._bounds.of(None)) is None or not self._session.uses("profiles"):
                race_whole(self._state, None, self._deadline)
            elif not self._visit(top, whole=None, alone=True):
                self._on_timeout(top, [])
        self._end_local_search()

    def _every_size(self) -> range:
        largest = self._bounds.of(None)
        return range(1, (self._state.book.largest if largest is None else largest) + 2)

    def _pick(self, unsolved: Sequence[int]) -> int:
        """Largest first, for its nested codes; after time-outs, far from where they were."""
        hard = [size for size in unsolved if self._timeouts[size]]

        def priority(size: int) -> tuple[int, int, int]:
            distance = min((abs(size - other) for other in hard), default=0)
            return -self._timeouts[size], distance, size

        return max(unsolved, key=priority)

    def _visit(self, size: int, whole: int | None, alone: bool) -> bool:
        """One step at this size; False on a time-out. `whole` names the model to fall back on."""
        self._refresh(size)
        if time.monotonic() - self._started > PATIENCE:
            self._start_local_search()
        if self._state.closed(size):
            return True
        profiles = self._bounds.best_profiles(size) if self._session.uses("profiles") else []
        if not profiles:
            self._race_whole(whole, patient=alone or not self._bounds_first)
            return self._state.closed(size)
        # Profiles differ a lot in difficulty, so all get a turn before one gets more time.
        profile = min(profiles, key=self._timeouts.__getitem__)
        race = race_profile(self._state, profile, self._budget(profile))
        if race.bound == -inf:
            self._learn(profile, race)
        if race.winner or self._state.closed(size):
            return True
        self._timeouts[profile] += 1
        self._start_local_search()
        if self._timeouts[size] % PROFILES_PER_WHOLE_MODEL == 0:
            self._race_whole(whole, patient=False)
        return False

    def _race_whole(self, size: int | None, patient: bool) -> None:
        if self._session.remaining(self._deadline):
            deadline = self._deadline if patient else self._budget(("whole", size))
            race_whole(self._state, size, deadline)
            self._timeouts["whole", size] += 1

    def _learn(self, profile: Profile, race: Race) -> None:
        """Keep the shortest prefix that is refuted too, for it excludes the most."""
        state = self._state
        state.races[sum(profile)] = race
        for prefix in reversed(prefixes(profile)[:-1]):
            entry = state.book.best(sum(prefix))
            if entry and contains(profile_of(entry.code, state.n), prefix):
                break
            shorter = race_profile(state, prefix, self._budget(prefix))
            if shorter.bound != -inf:
                break
            profile, race = prefix, shorter
        self._bounds.lemmas.assume(profile, race.winner or "a backend")
        state.check_consistency(state.book.entries)

    def _budget(self, key: Hashable) -> float:
        seconds = FIRST_BUDGET * 2 ** min(self._timeouts[key], 20)
        left = self._session.remaining(self._deadline)
        return time.monotonic() + min(seconds, max(left / 2, min(left, 1.0)))

    def _on_timeout(self, size: int, unsolved: Sequence[int]) -> None:
        """The case is hard, so make sure that every size has a bound to show."""
        self._timeouts[size] += 1
        deadline = self._session.share(0.25)
        for other in unsolved:
            if self._bounds.by_tree(other) is None:
                self._refresh(other, deadline)
        if self._timeouts[size] == 1 and size == self._bounds.of(None):
            self._bounds.splitting |= {None, size}
            self._refresh(None, self._session.share(0.25, at_most=15))

    def _refresh(self, size: int | None, deadline: float | None = None) -> None:
        if deadline is None:
            deadline = self._budget(None) if size in self._bounds.splitting else self._deadline
        if self._bounds_first:
            self._bounds.refresh(size, self._state.book.value(size), min(deadline, self._deadline))
            self._state.report([size])

    def _start_local_search(self) -> None:
        state, session = self._state, self._session
        if self._local_search is None and session.uses("local-search"):
            arguments = state.n, state.t, self._group, session.options.seed, None in state.wanted
            job = session.submit("tabu search", "strategies.jobs:stream_codes", *arguments)
            job.on_event = lambda _, code: state.take(code, "tabu", None, None)
            self._local_search = job
            for code in constructed_codes(state.n, state.t):
                state.take(code, "construction", None, None)

    def _end_local_search(self) -> None:
        if self._local_search:
            self._session.pool.cancel(self._local_search)
