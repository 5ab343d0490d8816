"""What a backend's worker process is asked to do."""

import operator
from collections.abc import Sequence
from functools import cache
from typing import Any

from ..models.model import Model
from ..plugins import Unavailable
from ..workers.link import Link
from .interface import OptionError
from .registry import create

_backend = cache(create)


def describe(link: Link, name: str) -> dict[str, Any]:
    """Load the backend, which also warms the worker up."""
    try:
        backend = _backend(name)
    except OptionError as error:
        return {"misnamed": str(error)}
    except Unavailable as error:
        return {"unavailable": str(error)}
    return {"version": str(backend.version()), "capabilities": sorted(backend.capabilities)}


def solve(link: Link, name: str, model: Model, seed: int, threads: int) -> None:
    if not link.stopped():
        _backend(name).solve(model, _Context(link, seed, threads))


class _Context:
    def __init__(self, link: Link, seed: int, threads: int) -> None:
        self._link = link
        self.seed = seed
        self.threads = threads

    def solution(self, values: Sequence[int]) -> None:
        self._link.emit("solution", [operator.index(value) for value in values])

    def bound(self, value: int) -> None:
        self._link.emit("bound", operator.index(value))

    def infeasible(self) -> None:
        self._link.emit("infeasible")

    def size(self, **counts: int) -> None:
        self._link.emit("size", {key: operator.index(count) for key, count in counts.items()})

    def stopped(self) -> bool:
        return self._link.stopped()

    def incumbent(self) -> Sequence[int] | None:
        return self._link.news()
