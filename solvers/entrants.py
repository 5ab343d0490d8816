"""A backend as the runner sees it, from outside its process."""

from typing import Any

from ..models.model import Model
from ..workers.pool import Job, Pool

MAX_FAULTS = 3
FAVOURITE_WEIGHT = 4.0


class Entrant:
    def __init__(self, name: str, pool: Pool, first: bool) -> None:
        self.name = name
        self.faults = 0
        self.loading = Job(name, f"{__package__}.jobs:describe", (name,))
        # One backend ready soon is worth more than all of them ready later.
        self.loading.weight = FAVOURITE_WEIGHT if first else 1.0
        pool.submit(self.loading)

    @property
    def facts(self) -> dict[str, Any]:
        """`version` and `capabilities`, or else `unavailable` or `misnamed`; empty until loaded."""
        if self.loading.error:
            return {"unavailable": self.loading.error}
        return self.loading.result or {}

    @property
    def obstacle(self) -> str | None:
        """Why it cannot enter a race."""
        if self.faults >= MAX_FAULTS:
            return f"it has failed {self.faults} times"
        return self.facts.get("unavailable") or self.facts.get("misnamed")

    def job(self, model: Model, seed: int, threads: int) -> Job:
        return Job(self.name, f"{__package__}.jobs:solve", (self.name, model, seed, threads))

    def weight(self, model: Model) -> float:
        kind = "optimisation" if model.objective else "decision"
        return FAVOURITE_WEIGHT if kind in self.facts.get("capabilities", ()) else 1.0
