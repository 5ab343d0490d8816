"""The finding side of an attempt on codes: the best codes, and the groups that gave them."""

import random
from collections.abc import Sequence
from typing import Any

from ..checker.profiles import Family
from ..instances.groups import Symmetry
from ..models.codes import Code
from ..strategies.nested import CodeBook
from ..strategies.prices import random_price
from .campaign import Task
from .journal import Journal

ELITE_GROUPS = 12


class Finding:
    def __init__(
        self, journal: Journal, family: Family, group: Sequence[Symmetry], backends: Sequence[str]
    ) -> None:
        self.book = CodeBook(family.n, family.t)
        self.origins: dict[Code, dict[str, Any]] = {}
        self._journal, self._family, self._group, self._backends = journal, family, group, backends
        for code, finder, origin in journal.get("codes", []):
            self._enter(code, finder, origin)

    def task(self, kind: str, rng: random.Random, open_sizes: Sequence[int]) -> Task | None:
        """With no `open_sizes`, only the size of a code counts."""
        book = self.book
        reached = {min(size, book.largest) for size in open_sizes} or {book.largest}
        # Each weight at which an open size ends gets the same attention, however many do.
        ends = {book.entries[s].code[max(s - 2, 0)].bit_count(): s for s in sorted(reached) if s}
        aims = [rng.choice(sorted(ends))] if open_sizes and ends else []
        code = book.entries[ends[aims[0]] if aims else book.largest].parent
        price, seed = random_price(book.n, book.t, aims, rng), rng.getrandbits(31)
        if kind == "neighbourhoods":
            arguments = self._family, price, seed, rng.choice(self._backends), code
            return Task(kind, arguments) if code else None
        elite = [group for _, group in self._journal.get(f"groups/{price}", [])]
        groups = [self._group] if self._group else []
        if not groups and len(elite) == ELITE_GROUPS and rng.random() < 0.5:
            groups = rng.sample(elite, 4)
        return Task(kind, (self._family, price, seed, groups, code), (price, not groups))

    def absorb(self, task: Task, outcome: dict[str, Any], origin: dict[str, Any]) -> None:
        finder = "tabu" if task.kind == "orbits" else f"{task.arguments[3]} on neighbourhoods"
        for code in outcome["codes"]:
            self.offer(code, finder, origin)
        if task.kind == "orbits" and task.subject[1] and outcome["group"]:
            name = f"groups/{task.subject[0]}"
            elite = [[outcome["worth"], outcome["group"]], *self._journal.get(name, [])]
            self._journal.put(name, sorted(elite, key=lambda pair: -pair[0])[:ELITE_GROUPS])

    def offer(self, code: Sequence[int], finder: str, origin: dict[str, Any]) -> None:
        if self._enter(code, finder, origin):
            finders = {entry.parent: entry.finder for entry in self.book.entries.values()}
            self.origins = {code: self.origins[code] for code in self.origins if code in finders}
            stored = [[code, finders[code], origin] for code, origin in self.origins.items()]
            self._journal.put("codes", stored)

    def _enter(self, code: Sequence[int], finder: str, origin: dict[str, Any]) -> bool:
        if improved := self.book.offer(code, finder):
            self.origins[self.book.entries[improved[0]].parent] = origin
        return bool(improved)
