"""Profiles that a backend says do not exist, and the proofs that follow in the background."""

from typing import Any

from ..checker.profiles import contains
from ..models.codes import Profile
from ..runner import Contradiction
from ..strategies.profiles import shown
from ..workers.pool import Job
from .session import Session


class Lemmas:
    def __init__(self, session: Session, t: int) -> None:
        self.profiles: list[Profile] = []
        self._session, self._t = session, t
        self._claimants: list[str] = []
        self._jobs: dict[int, Job] = {}

    def assume(self, profile: Profile, claimant: str) -> None:
        if self._session.uses("proofs"):
            job = self._session.submit("refuter", "proofs.jobs:refute", self._t, profile)
            self._jobs[len(self.profiles)] = job
        self.profiles.append(profile)
        self._claimants.append(claimant)

    def check_against(self, existing: Profile, finder: str) -> None:
        for profile, claimant in zip(self.profiles, self._claimants, strict=True):
            if contains(existing, profile):
                raise Contradiction(
                    f"{finder} found a code with the profile {shown(existing)}, "
                    f"but {claimant} claims that none has {shown(profile)}"
                )

    def proved(self, needed: list[int], deadline: float) -> dict[int, dict[str, Any]]:
        """Wait for these lemmas, and return those that have a proof by the deadline."""
        found = {}
        for index in filter(self._jobs.__contains__, needed):
            label = f"proving that no code has {shown(self.profiles[index])}"
            answer = self._session.wait(self._jobs[index], deadline, label)
            if isinstance(answer, list):
                self.check_against(self.profiles[index], "the prover")
            if isinstance(answer, dict):
                found[index] = answer
        return found

    def close(self) -> None:
        for job in self._jobs.values():
            self._session.pool.stop(job)
