"""What an attempt needs from the plan for one problem."""

import random
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from ..certificates.result import Result


class Task(NamedTuple):
    """A call of tasks.<kind>. It carries all that it needs, so it can run anywhere."""

    kind: str
    arguments: tuple[Any, ...]
    subject: Any = None  # what the campaign needs to know again when the outcome comes


class Bracket(NamedTuple):
    label: str
    value: int | None
    bound: int | None


class Campaign(ABC):
    shares: Mapping[str, float]  # of the machine time, by kind of task

    @abstractmethod
    def adopt(self, start: Result) -> None:
        """Take what a certificate of this length holds. Raises ValueError if it is no use."""

    @abstractmethod
    def task(self, kind: str, rng: random.Random, running: Sequence[Task]) -> Task | None: ...

    @abstractmethod
    def absorb(self, task: Task, outcome: Any, origin: dict[str, Any]) -> None:
        """Write the outcome to the journal. `origin` is what a certificate should say of it."""

    @abstractmethod
    def brackets(self) -> list[Bracket]: ...

    @abstractmethod
    def results(self, labels: Sequence[str]) -> Iterator[Result]:
        """The certificates of these brackets."""

    @abstractmethod
    def status(self) -> str: ...


def is_closed(bracket: Bracket) -> bool:
    return bracket.bound is not None and (bracket.bound < 0 or bracket.bound == bracket.value)
