"""Weighted sums of literals in binary, at a size linear in the terms."""

from collections import defaultdict, deque
from collections.abc import Sequence
from itertools import product

from .clauses import ClauseSink

Weighted = Sequence[tuple[int, int]]  # (literal, positive weight)
Digits = list[int | None]  # least significant first; None is a digit that is always 0


def binary_sum(sink: ClauseSink, terms: Weighted) -> Digits:
    columns: dict[int, deque[int]] = defaultdict(deque)
    for literal, weight in terms:
        for place in range(weight.bit_length()):
            if weight >> place & 1:
                columns[place].append(literal)
    digits: Digits = []
    while columns:
        column = columns.pop(len(digits), deque())
        while len(column) > 1:
            inputs = [column.popleft() for _ in range(min(3, len(column)))]
            low, carry = _add(sink, inputs)
            column.append(low)
            columns[len(digits) + 1].append(carry)
        digits.append(column[0] if column else None)
    return digits


def _add(sink: ClauseSink, inputs: list[int]) -> tuple[int, int]:
    """A half or full adder."""
    low, carry = sink.fresh(), sink.fresh()
    for signs in product((1, -1), repeat=len(inputs)):
        odd = signs.count(1) % 2
        sink.add([*(-s * x for s, x in zip(signs, inputs, strict=True)), low if odd else -low])
    for left_out in range(len(inputs)):
        others = inputs[:left_out] + inputs[left_out + 1 :]
        sink.add([*others, -carry])
        if len(inputs) == 3:
            sink.add([*(-x for x in others), carry])
    if len(inputs) == 2:
        sink.add([-inputs[0], -inputs[1], carry])
    return low, carry


def at_most(sink: ClauseSink, digits: Digits, limit: int) -> None:
    """For limit >= 0: forbid a 1 where the limit has a 0, unless a higher digit is smaller."""
    if limit >> len(digits):
        return
    smaller_above: list[int] = []
    for place, digit in reversed(list(enumerate(digits))):
        if limit >> place & 1:
            if digit is None:
                return
            smaller_above.append(-digit)
        elif digit is not None:
            sink.add([-digit, *smaller_above])
