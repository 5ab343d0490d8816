"""Clausal refutations of "some code has at least profile[w] words of each weight w"."""

from collections.abc import Iterator, Sequence
from itertools import combinations, islice
from typing import Any

from .channel import ball
from .strict import Rejected, array, integer, integers, mapping, require
from .trees import Case, orbit_rule, replay

MAX_LEMMA_LENGTH = 12
MAX_CLAUSES = 2_000_000

Clause = list[int]


def check_lemma(lemma: Any, n: int, t: int) -> list[int]:
    """Return the profile that the lemma refutes."""
    mapping(lemma, "a lemma", "profile", "tree")
    entries = array(lemma["profile"], "a profile", n + 1)
    profile = [integer(count, "a word count", 0, 2**n) for count in entries]
    base = formula(n, t, profile)

    def clauses(case: Case, steps: list[Any]) -> list[Case]:
        check_derivation(base + decisions(case), steps)
        return []

    replay(lemma["tree"], all_codes(n), {"orbit": orbit_rule(n), "clauses": clauses})
    return profile


def all_codes(n: int) -> Case:
    """Variable `word` is 1 if the word is in the code."""
    return Case((0,) * 2**n, (1,) * 2**n, ())


def decisions(case: Case) -> list[Clause]:
    chosen = [[word + 1] for word, low in enumerate(case.low) if low == 1]
    return chosen + [[-word - 1] for word, high in enumerate(case.high) if high == 0]


def formula(n: int, t: int, profile: Sequence[int]) -> list[Clause]:
    """CNF in which variable word + 1 says that the word is in the code."""
    require(n <= MAX_LEMMA_LENGTH, f"lemmas are limited to length {MAX_LEMMA_LENGTH}")
    clauses = list(islice(_clauses(n, t, profile), MAX_CLAUSES + 1))
    require(len(clauses) <= MAX_CLAUSES, f"a lemma is limited to {MAX_CLAUSES} clauses")
    return clauses


def _clauses(n: int, t: int, profile: Sequence[int]) -> Iterator[Clause]:
    words = [word for word in range(2**n) if profile[word.bit_count()]]
    balls = {word: set(ball(word, t)) for word in words}
    for first, second in combinations(words, 2):
        if not balls[first].isdisjoint(balls[second]):
            yield [-first - 1, -second - 1]
    top = 2**n
    for weight, needed in enumerate(profile):
        layer = [word + 1 for word in words if word.bit_count() == weight]
        if not layer:
            continue
        # A sequential counter: counts[j] implies more than j codewords in the layer so far.
        counts = range(top + 1, top + 1 + needed)
        yield from ([-count] for count in counts)
        for literal in layer:
            before, counts = counts, range(counts.stop, counts.stop + needed)
            for j in range(needed):
                yield [-counts[j], before[j], literal]
                if j > 0:
                    yield [-counts[j], before[j - 1]]
        yield [counts[-1]]
        top = counts[-1]


def check_derivation(clauses: list[Clause], steps: list[Any]) -> None:
    """Each step [clause, hints] appends a clause that follows by unit propagation (LRAT).

    Hints number the clauses from 1. The last step must derive the empty clause.
    """
    for step in steps:
        clause, hints = (integers(part, "a clause or hint") for part in array(step, "a step", 2))
        false = set(clause)
        for hint in hints:
            require(1 <= hint <= len(clauses), "a hint must name an earlier clause")
            undecided = [literal for literal in clauses[hint - 1] if literal not in false]
            if not undecided:
                break
            require(len(undecided) == 1, "a hint is not a unit clause")
            false.add(-undecided[0])
        else:
            raise Rejected("the hints of a clause end in no conflict")
        require(0 not in clause, "0 is not a literal")
        clauses.append(clause)
    require(steps and not clauses[-1], "a refutation must end in the empty clause")
