"""What is known about the codes of one length. A size of None stands for the largest size."""

from collections.abc import Iterable, Sequence

from ..checker.profiles import Family
from ..instances.schema import describe
from ..models.codes import profile_of
from ..runner import Contradiction, Race
from ..strategies.nested import CodeBook
from .code_bounds import CodeBounds
from .session import Session


class CodeState:
    """Keeps codes and bounds consistent with each other, and reports how they move."""

    def __init__(self, session: Session, n: int, t: int) -> None:
        self.session, self.n, self.t = session, n, t
        self.book = CodeBook(n, t)
        self.bounds = CodeBounds(session, Family(n, t))
        self.races: dict[int | None, Race] = {}  # the one that mattered most, for each size
        self.closed_at: dict[int | None, float] = {}
        self.wanted: set[int | None] = set()  # the sizes to report on
        self._reported: dict[int | None, tuple[int | None, int | None]] = {}

    def label(self, size: int | None) -> str:
        kind, sized = ("max-size", {}) if size is None else ("f-optimal", {"size": size})
        return describe({"problem": kind, "n": self.n, **sized, "t": self.t})

    def closed(self, size: int | None) -> bool:
        bound = self.bounds.of(size)
        return bound is not None and (bound < 0 or bound == self.book.value(size))

    def take(self, code: Sequence[int], finder: str, race: Race | None, size: int | None) -> None:
        """A code that was sought at `size`."""
        only = None if self.session.uses("nested") else min(size or len(code), len(code))
        improved: list[int | None] = list(self.book.offer(code, finder, only))
        if improved and improved[-1] == self.book.largest:
            improved.append(None)
        for other in improved:
            if race:
                self.races[other] = race
            else:
                self.races.pop(other, None)
        self.check_consistency(improved)
        self.report(improved)

    def check_consistency(self, sizes: Iterable[int | None]) -> None:
        for size in sizes:
            entry, value, bound = self.book.best(size), self.book.value(size), self.bounds.of(size)
            if entry is None or value is None:
                continue
            if self.bounds.lemmas.profiles:
                self.bounds.lemmas.check_against(profile_of(entry.code, self.n), entry.finder)
            if bound is not None and value > bound:
                claim = "that it is impossible" if bound < 0 else f"a bound of {bound}"
                cause = f"{entry.finder} reached {value}, but a backend claims {claim}"
                raise Contradiction(f"{self.label(size)}: {cause}")

    def report(self, sizes: Iterable[int | None], live_bound: int | None = None) -> None:
        """`live_bound` is from a race that is still on."""
        for size in filter(self.wanted.__contains__, sizes):
            bounds = (b for b in (self.bounds.of(size), live_bound) if b is not None)
            state = self.book.value(size), min(bounds, default=None)
            if self._reported.get(size, (None, None)) != state:
                self._reported[size] = state
                self.session.progress(self.label(size), *state)
            if self.closed(size):
                self.closed_at.setdefault(size, self.session.elapsed())

    def prove(self, size: int | None, deadline: float) -> dict[str, object] | None:
        """Bring the tree down to the bound that backends claim, and complete its proof."""
        bounds = self.bounds
        while self.session.uses("proofs") and self.session.remaining(deadline):
            bounds.refresh(size, self.book.value(size), deadline)
            profiles = bounds.best_profiles(size)
            if bounds.by_tree(size) == bounds.of(size) or not profiles:
                break
            if profiles[0] in bounds.lemmas.profiles:
                break  # the prover has stopped answering
            race = self.races.get(size)
            bounds.lemmas.assume(profiles[0], (race and race.winner) or "a backend")
        return bounds.proof(size, deadline)
