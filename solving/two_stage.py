"""Results for `two-stage` instances."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from math import inf
from typing import Any

from ..certificates.building import certify
from ..certificates.result import Result
from ..checker.profiles import Family
from ..instances.schema import Instance, describe
from ..models.two_stage import (
    assigned_sizes,
    assignment_model,
    best_by_weight,
    fits,
    scheme_witness,
    splits_of,
)
from ..proofs.outcomes import MAX_PROVED_FIRST_STAGE, lemmas_used, with_lemmas
from ..runner import Contradiction, Race
from ..workers.pool import Job
from .frontiers import Frontier, frontier
from .session import Session

ANNEALING_FROM_LENGTH = 10


@dataclass
class _Split:
    n1: int
    n2: int
    frontier: Frontier | None = None
    proofs: list[dict[str, Any]] = field(default_factory=list)  # ever better
    claimed: float = inf

    @property
    def proved(self) -> float:
        return self.proofs[-1]["bound"] if self.proofs else inf

    @property
    def bound(self) -> float:
        return min(self.claimed, self.proved)


class TwoStageSearch:
    def __init__(self, session: Session, instance: Instance, facts: tuple[str, ...] = ()) -> None:
        self._session, self._instance, self._facts = session, instance, facts
        self._label = describe(instance.mapping())
        self._assignment = instance.parameters["assignment"]
        n = instance.parameters["n"]
        self._splits = [_Split(n1, n - n1) for n1 in splits_of(instance.parameters)]
        self._value = 0
        self._witness: Any = None
        self._winner: str | None = None
        self._race: Race | None = None
        self._prover: Job | None = None
        self._reported: Any = None

    def solve(self) -> Result:
        session = self._session
        session.entrants()
        for split in self._splits:
            self._survey(split)
        if self._assignment == "vertex":
            annealing = self._start_annealing()
            # Narrow gaps first: they close quickly, and leave their time to the hard ones.
            queue = sorted(filter(self._needs_race, self._splits), key=lambda split: split.bound)
            while (queue := list(filter(self._needs_race, queue))) and session.remaining():
                self._settle(queue[0], session.share(1 / len(queue)))
                del queue[0]
            if annealing:
                session.pool.cancel(annealing)
        return self._result()

    def bound_only(self) -> Result:
        """Without a scheme to compare with, work on whichever split has the highest bound."""
        for split in self._splits:
            self._screen(split, int(max((s.proved for s in self._splits if s.proofs), default=0)))
        tried: list[_Split] = []
        while self._assignment == "vertex" and self._session.remaining():
            split = max(self._splits, key=lambda split: split.proved)
            if any(split is other for other in tried):
                break
            tried.append(split)
            enough = max((int(s.proved) for s in tried[:-1]), default=0)
            if job := self._start_prover(split, enough):
                self._collect(split, job, self._session.share(0.5))
        return self._result()

    def _survey(self, split: _Split) -> None:
        """Bound the split cheaply and, if it may be the best, assign sizes by weight."""
        session = self._session
        if session.uses("pruning") or session.uses("proofs"):
            self._screen(split, self._value)
        if not self._needs_race(split) or not session.remaining():
            return
        known = split.frontier = frontier(session, split.n2, session.share(0.5))
        if known.lemmas.profiles and split.proofs:
            self._screen(split, self._value)
        by_weight = self._assignment == "weight"
        if by_weight and known.upper:
            split.claimed = sum(best_by_weight(split.n1, known.upper))
        if by_weight or session.uses("cutoffs"):
            self._offer(split, best_by_weight(split.n1, known.lower), "dp", known.race)

    def _screen(self, split: _Split, enough: int) -> None:
        if not self._session.remaining():
            return
        refuted = tuple(split.frontier.lemmas.profiles) if split.frontier else ()
        arguments = Family(split.n2, 1, self._facts), split.n1, self._assignment, refuted, enough
        job = self._session.submit("prover", "proofs.jobs:screen_split", *arguments)
        proof = self._session.wait(job, self._session.deadline, self._split_label(split))
        if proof and proof["bound"] <= split.proved:
            split.proofs.append(proof)
        self._report()

    def _needs_race(self, split: _Split) -> bool:
        return split.bound > self._value or not self._session.uses("pruning")

    def _settle(self, split: _Split, deadline: float) -> None:
        """Race the split while the prover works on its bound."""
        session, known = self._session, split.frontier
        if known is None:
            return
        prover = self._start_prover(split, self._value) if session.uses("proofs") else None

        def settled() -> bool:
            proved = prover.result[0]["bound"] if prover and prover.result else split.proved
            return session.uses("cutoffs") and proved <= self._value

        # With a bracketed frontier, build on the codes found and bound with the upper bound.
        tables = [known.lower] if known.exact or not known.upper else [known.lower, known.upper]
        for position, table in enumerate(tables):
            model = assignment_model(split.n1, table)
            beat = self._value if session.uses("cutoffs") else -1

            def on_progress(race: Race) -> None:
                if race.values and race.finder:
                    self._offer(split, assigned_sizes(race.values, split.n1), race.finder, race)

            until = deadline - session.remaining(deadline) / 2 * (len(tables) - 1 - position)
            model = model.at_least(beat + 1) if beat >= 0 else model
            race = session.race(model, self._split_label(split), until, on_progress, settled)
            if table == known.upper:
                split.claimed = min(split.claimed, max(race.bound, beat))
            if self._winner == "dp":
                self._race = race
        self._report()
        if prover:
            self._collect(split, prover, deadline)

    def _start_prover(self, split: _Split, enough: int) -> Job | None:
        if not split.proofs or split.n1 > MAX_PROVED_FIRST_STAGE or split.proved <= enough:
            return None
        arguments = split.n1, split.proofs[-1], enough
        self._prover = self._session.submit("prover", "proofs.jobs:bound_split", *arguments)
        return self._prover

    def _collect(self, split: _Split, prover: Job, deadline: float) -> None:
        label = f"proving {self._split_label(split)}"
        if answer := self._session.wait(prover, deadline, label):
            proof, sizes = answer
            split.proofs.append(proof)
            if sizes:
                self._offer(split, sizes, "prover", self._race)
        self._report()

    def _start_annealing(self) -> Job | None:
        splits = {s.n1: s for s in self._splits if s.frontier and s.bound > self._value}
        long = self._instance.parameters["n"] >= ANNEALING_FROM_LENGTH
        if not (splits and long and self._session.uses("local-search")):
            return None
        tables = {n1: split.frontier.lower for n1, split in splits.items() if split.frontier}
        seed = self._session.options.seed
        job = self._session.submit("annealing", "strategies.jobs:stream_assignments", tables, seed)
        job.on_event = lambda _, found: self._offer(splits[found[0]], found[1], "annealing", None)
        return job

    def _offer(self, split: _Split, sizes: Sequence[int], finder: str, race: Race | None) -> None:
        known = split.frontier
        if known is None or sum(sizes) <= self._value or not fits(sizes, split.n1, known.lower):
            return
        if sum(sizes) > split.bound:
            raise Contradiction(
                f"{self._split_label(split)}: {finder} reached {sum(sizes)}, "
                f"but a backend's word gives a bound of {split.bound}"
            )
        self._value, self._winner, self._race = sum(sizes), finder, race
        self._witness = split.n1, split.n2, sizes, known.codes
        if self._prover:
            self._session.pool.tell(self._prover, self._value)
        self._report()

    def _bound(self) -> int | None:
        bound = max(split.bound for split in self._splits)
        return None if bound == inf else int(bound)

    def _report(self) -> None:
        state = self._value or None, self._bound()
        if state != self._reported and state != (None, None):
            self._reported = state
            self._session.progress(self._label, *state)

    def _split_label(self, split: _Split) -> str:
        return f"{self._label}, split ({split.n1},{split.n2})"

    def _split_proof(self, split: _Split) -> dict[str, Any] | None:
        for proof in reversed(split.proofs):
            needed = lemmas_used(*(line["tree"] for line in proof["lines"]))
            proved = {}
            if split.frontier:
                proved = split.frontier.lemmas.proved(needed, self._session.deadline)
            if complete := with_lemmas(proof, proved):
                return complete
        return None

    def _result(self) -> Result:
        proofs = {str(split.n1): self._split_proof(split) for split in self._splits}
        return certify(
            self._instance.mapping(),
            scheme_witness(*self._witness) if self._witness else None,
            bound=self._bound(),
            proof={"facts": list(self._facts), "splits": proofs} if all(proofs.values()) else None,
            winner=self._winner,
            seconds=self._session.elapsed(),
            run=self._session.history(self._label, self._race),
            warn=self._session.warn,
        )
