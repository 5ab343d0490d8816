"""Upper bounds on the codes of one length. A size of None stands for the largest size."""

from collections import defaultdict
from typing import Any

from ..checker.profiles import Family
from ..models.codes import Profile
from ..proofs.outcomes import Bound, code_proof, lemmas_used
from .lemmas import Lemmas
from .session import Session


class CodeBounds:
    """A negative bound on free points says that no code has that size."""

    def __init__(self, session: Session, family: Family) -> None:
        self.family = family
        self.lemmas = Lemmas(session, family.t)
        self.claimed: dict[int | None, int] = {}  # by a backend, on a whole model
        self.splitting: set[int | None] = set()  # sizes worth the slower coordinate split
        self._session = session
        self._trees: dict[int | None, list[Bound]] = defaultdict(list)
        self._knowledge: dict[int | None, tuple[int, bool]] = {}
        self._prover_works = True

    def by_tree(self, size: int | None) -> int | None:
        return min((tree.bound for tree in self._trees[size]), default=None)

    def of(self, size: int | None) -> int | None:
        bounds = [self.by_tree(size), self.claimed.get(size)]
        if size is None:
            bounds += [other - 1 for other, bound in self.claimed.items() if other and bound < 0]
        elif (largest := self.of(None)) is not None and size > largest:
            return -1
        return min((bound for bound in bounds if bound is not None), default=None)

    def best_profiles(self, size: int | None) -> list[Profile]:
        return list(self._trees[size][-1].points) if self._trees[size] else []

    def claim(self, size: int | None, bound: int) -> None:
        self.claimed[size] = min(bound, self.claimed.get(size, bound))

    def refresh(self, size: int | None, reached: int | None, deadline: float) -> None:
        """Bring the tree up to date with the lemmas. No bound below `reached` is sought."""
        enough = -1 if reached is None else reached
        knowledge = len(self.lemmas.profiles), size in self.splitting
        if self._knowledge.get(size) == knowledge or self.by_tree(size) == enough:
            return
        if not self._prover_works or not self._session.remaining(deadline):
            return
        arguments = self.family, size, enough, tuple(self.lemmas.profiles), knowledge[1]
        job = self._session.submit("prover", "proofs.jobs:bound_codes", *arguments)
        found = self._session.wait(job, deadline, "bounding by Theorem 1")
        self._prover_works = not job.error or job.stopped
        self._knowledge[size] = knowledge
        known = self.by_tree(size)
        if found and (known is None or found.bound <= known):
            self._trees[size].append(found)
            if size and found.bound < 0:
                self.claim(size, -1)

    def proof(self, size: int | None, deadline: float) -> dict[str, Any] | None:
        """The best bound whose lemmas are all proved by the deadline."""
        for tree in reversed(self._trees[size]):
            proved = self.lemmas.proved(lemmas_used(tree.tree), deadline)
            if proof := code_proof(tree, proved, self.family.facts):
                return proof
        return None
