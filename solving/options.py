"""How to solve, and who is told about it."""

from collections.abc import Mapping
from dataclasses import dataclass

DEFAULT_TIME_LIMIT = 120.0


@dataclass(frozen=True)
class Options:
    """`backends` and `time_limit` override an instance's own."""

    backends: tuple[str, ...] = ()
    time_limit: float | None = None
    jobs: int | None = None
    seed: int = 0
    memory_limit_mb: int | None = None
    without: frozenset[str] = frozenset()
    allowed_programs: frozenset[str] = frozenset()


class Observer:
    """Hears of progress. This one says nothing."""

    def progress(self, label: str, value: int | None, bound: int | None) -> None:
        pass

    def activity(self, label: str, states: Mapping[str, str]) -> None:
        """Called many times a second with what is going on."""

    def note(self, text: str) -> None:
        pass

    def warn(self, text: str) -> None:
        pass
