"""The bounding side of an attempt on codes: trees over profiles, and lemmas from cubes."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from typing import Any

from ..checker.profiles import Family, contains
from ..checker.refutations import MAX_LEMMA_LENGTH
from ..models.codes import Profile
from ..proofs.outcomes import Bound, code_proof, lemmas_used
from ..strategies.profiles import prefixes
from .campaign import Task
from .cubes import MAX_LEMMA_BYTES, Cubes, Packed
from .journal import Journal

FIRST_SECONDS = 20.0
MAX_TRIES = 6  # each with twice the time of the last
PROFILES_AT_ONCE = 4


class Bounding:
    """A size of None stands for the largest size."""

    def __init__(self, journal: Journal, family: Family) -> None:
        self.cubes = Cubes(journal)
        self._journal, self._family = journal, family
        self._refuted: list[Profile] = [tuple(p) for p in journal.get("refuted", [])]
        self._existing: list[Profile] = [tuple(p) for p in journal.get("existing", [])]
        # For each size: the bound, its best profiles, and the tries made with the split.
        self._states: dict[str, dict[str, Any]] = journal.get("bounds", {})

    def of(self, size: int | None) -> int | None:
        return self._states.get(str(size), {}).get("bound")

    def proof(self, size: int | None) -> dict[str, Any] | None:
        if (bound := self.of(size)) is None:
            return None
        tree = self._journal.get(f"tree/{size}")
        lemmas = {index: self.cubes.lemma(self._refuted[index]) for index in lemmas_used(tree)}
        return code_proof(Bound(bound, tree), lemmas)

    def bounds_task(
        self, reached: Mapping[int | None, int], running: Sequence[Task]
    ) -> Task | None:
        """`reached` has the open sizes, with their values or -1."""
        busy = {size for task in running if task.kind == "bounds" for size in task.arguments[1]}
        idle = {size: value for size, value in reached.items() if size not in busy}
        if fresh := {size: value for size, value in idle.items() if self.of(size) is None}:
            return Task("bounds", (self._family, fresh, self._refuted[:], FIRST_SECONDS, False))
        tries = {size: self._states[str(size)]["tries"] for size in idle}
        due = [s for s in idle if tries[s] == 0 or (tries[s] < MAX_TRIES and not self._best(s))]
        if not due:
            return None
        size = min(due, key=tries.__getitem__)
        seconds = FIRST_SECONDS * 2 ** tries[size]
        return Task("bounds", (self._family, {size: idle[size]}, self._refuted[:], seconds, True))

    def absorb_bounds(self, found: Mapping[int | None, Bound], split: bool) -> None:
        for size, (bound, tree, points) in found.items():
            state = self._states.setdefault(str(size), {"bound": bound + 1, "tries": 0})
            if bound < state["bound"]:
                self._journal.put(f"tree/{size}", tree)
                state["bound"] = bound
            state["profiles"] = [list(point) for point in points] if bound == state["bound"] else []
            state["tries"] = max(1, state["tries"] + (not points)) if split else state["tries"]
        self._journal.put("bounds", self._states)

    def cube_task(
        self, sizes: Sequence[int | None], known: Sequence[Profile], running: Sequence[Task]
    ) -> Task | None:
        """Work on the least-tried of the first few open prefixes. `known` profiles exist."""
        if self._family.n > MAX_LEMMA_LENGTH:
            return None
        efforts = dict(islice(self._open_prefixes(sizes, known), PROFILES_AT_ONCE))
        for profile in sorted(efforts, key=efforts.__getitem__):
            self.cubes.plant(profile)
            busy = [t.subject for t in running if t.kind == "cubes" and t.arguments[1] == profile]
            if (path := self.cubes.next_open(profile, busy)) is not None:
                arguments = self._family.t, profile, self.cubes.steps_to(profile, path)
                return Task("cubes", arguments, path)
        return None

    def absorb_cube(self, profile: Profile, path: str, step: Packed | None) -> None:
        """No `step` means that the cube held a code."""
        if profile in self._existing:
            return
        if step is None:
            self.cubes.uproot(profile)
            self._existing.append(profile)
            self._journal.put("existing", self._existing)
            return
        self.cubes.settle(profile, path, step)
        if self.cubes.next_open(profile, ()) is None:
            self._add_lemma(profile)

    def adopt(self, lemmas: Sequence[dict[str, Any]]) -> None:
        for lemma in lemmas:
            if tuple(lemma["profile"]) not in self._refuted:
                self.cubes.adopt(lemma)
                self._add_lemma(tuple(lemma["profile"]))

    def adopt_bound(self, size: int | None, proof: dict[str, Any]) -> None:
        """For a proof without facts, whose lemmas are adopted."""
        places = [self._refuted.index(tuple(lemma["profile"])) for lemma in proof["lemmas"]]
        tree = [["lemma", places[s[1]]] if s[0] == "lemma" else s for s in proof["tree"]]
        if (known := self.of(size)) is None or proof["bound"] < known:
            self.absorb_bounds({size: Bound(proof["bound"], tree)}, split=False)

    def _add_lemma(self, profile: Profile) -> None:
        self._refuted.append(profile)
        self._journal.put("refuted", self._refuted)

    def _best(self, size: int | None) -> list[Profile]:
        """The listed profiles that no lemma has excluded since."""
        listed = map(tuple, self._states.get(str(size), {}).get("profiles", []))
        return [p for p in listed if not any(contains(p, lemma) for lemma in self._refuted)]

    def _open_prefixes(
        self, sizes: Sequence[int | None], known: Sequence[Profile]
    ) -> Iterator[tuple[Profile, int]]:
        """For each best profile, its shortest prefix that is not known to exist."""
        existing, seen = [*known, *self._existing], set()
        for profile in (profile for size in sizes for profile in self._best(size)):
            unknown = (p for p in prefixes(profile) if not any(contains(e, p) for e in existing))
            if (prefix := next(unknown, None)) and prefix not in seen:
                seen.add(prefix)
                settled, size_on_disk = self.cubes.effort(prefix)
                if size_on_disk < MAX_LEMMA_BYTES:
                    yield prefix, settled
