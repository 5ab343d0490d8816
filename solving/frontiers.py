"""The frontier of a second stage, as far as it can be computed in the time given."""

from dataclasses import dataclass

from ..models.codes import Code
from ..runner import Race
from .code_search import CodeSearch
from .code_state import CodeState
from .lemmas import Lemmas
from .session import Session


@dataclass(frozen=True)
class Frontier:
    """codes[k] has k words and lower[k] free points; no such code has more than upper[k]."""

    codes: list[Code]
    lower: list[int]
    upper: list[int] | None
    lemmas: Lemmas
    race: Race | None  # for the largest code

    @property
    def exact(self) -> bool:
        return self.lower == self.upper


def frontier(session: Session, n: int, deadline: float) -> Frontier:
    if (known := session.frontiers.get(n)) and known.exact:
        return known
    state = CodeState(session, n, 1)
    sizes = CodeSearch(state, deadline).solve(None)
    codes, lower = state.book.frontier()
    upper = None
    if state.bounds.of(None) is not None:
        upper = [2**n]
        for size in sizes:
            bound = state.bounds.of(size)
            if bound is not None and bound < 0:
                break
            # Each further word costs at least one point.
            upper.append(upper[-1] - 1 if bound is None else min(bound, upper[-1] - 1))
    session.frontiers[n] = Frontier(
        codes, lower, upper, state.bounds.lemmas, state.races.get(len(codes) - 1)
    )
    return session.frontiers[n]
