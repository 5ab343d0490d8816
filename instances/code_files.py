"""Reads the words of a code, in whichever notation its file has them."""

import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from .code_rows import VARIABLE, Row, is_assignment, number, read_rows
from .errors import InputError
from .text import whole_number

NOTATIONS = {
    "bits": "bit strings",
    "vertices": "vertex numbers (a word's value plus 1)",
    "values": "the words' values (counted from 0)",
}


def read_code(path: Path, n: int, notation: str | None = None) -> list[tuple[int, int]]:
    """(word, line) pairs. `notation` is one of NOTATIONS, for a file that does not show it."""
    rows = read_rows(path)
    solution = all(is_assignment(row.cells) for row in rows)
    words = (_from_solution if solution else _from_rows)(rows, n, notation, path) if rows else []
    if not words:
        raise InputError("holds no words", path)
    return words


def _from_solution(
    rows: Sequence[Row], n: int, notation: str | None, path: Path
) -> list[tuple[int, int]]:
    """A solver's `name value` lines, with a variable for each word."""
    named = [
        (match[1], match[2], row) for row in rows if (match := VARIABLE.fullmatch(row.cells[0]))
    ]
    prefixes = [prefix for prefix, _, _ in named]
    commonest = Counter(prefixes).most_common(1)[0][0]  # the others are a model's helpers
    named = [entry for entry in named if entry[0] == commonest]
    chosen = []
    for _, index, row in named:
        value = number(row.cells[1])
        if value is None or min(abs(value), abs(value - 1)) > 1e-4:
            raise InputError(f"{row.cells[0]} must be 0 or 1, not {row.cells[1]}", path, row.line)
        chosen += [Row([index], row.line)] if value > 0.5 else []
    indices = [Row([index], row.line) for _, index, row in named]
    return _from_rows(chosen, n, notation or _notation(indices, n, path), path)


def _from_rows(
    rows: Sequence[Row], n: int, notation: str | None, path: Path
) -> list[tuple[int, int]]:
    notation = notation or _notation(rows, n, path)
    if notation == "bits":
        return [(word, row.line) for row in rows for word in _bit_words(row, n, path)]
    first = int(notation == "vertices")
    words = []
    for cells, line in rows:
        for cell in cells:
            value = whole_number(cell)
            if value is None or not 0 <= value - first < 2**n:
                cause = f"{cell[:40]!r} is not among {NOTATIONS[notation]} of length {n}"
                raise InputError(f"{cause}; check --n and --as", path, line)
            words.append((value - first, line))
    return words


def _bit_cells(row: Row) -> list[str]:
    """With floats such as 1.0 and 1.000e+00 as digits."""
    return [re.sub(r"(\.0*)?([eE]\+?0+)?$", "", cell) for cell in row.cells]


def _bit_words(row: Row, n: int, path: Path) -> list[int]:
    cells = _bit_cells(row)
    if len("".join(cells)) == n:
        cells = ["".join(cells)]
    for cell in cells:
        if not set(cell) <= {"0", "1"}:
            raise InputError(f"{cell[:40]!r} is not a bit string", path, row.line)
    if len(cells) > 1 and len(set(map(len, cells))) == 1 and len(cells[0]) == 1 < n:
        raise InputError(f"a word has {len(cells)} bits, but --n is {n}", path, row.line)
    for cell in cells:
        if len(cell) > n or not cell:
            raise InputError(f"{cell[:40]} has {len(cell)} bits, but --n is {n}", path, row.line)
    return [int(cell, 2) for cell in cells]


def _notation(rows: Sequence[Row], n: int, path: Path) -> str:
    """What the file itself shows. Where two readings are possible, the user must choose."""
    cells = [(cell, row) for row in rows for cell in _bit_cells(row)]
    binary = [set(cell) <= {"0", "1"} for cell, _ in cells]
    whole = [len(cell) == n or len("".join(_bit_cells(row))) == n for cell, row in cells]
    if all(binary):
        if all(whole):
            return "bits"
        cell, row = cells[whole.index(False)]
        length = len(row.cells) if len(row.cells) > 1 == len(cell) else len(cell)
        raise InputError(
            f"a word has {length} bits, but --n is {n}; if leading zeros were lost, say --as bits, "
            "and for numbers say --as vertices or --as values",
            path,
            row.line,
        )
    if n > 2 and any(
        len(cell) == n and is_bits for (cell, _), is_bits in zip(cells, binary, strict=True)
    ):
        cell, row = cells[binary.index(False)]
        cause = f"{cell[:40]!r} is not a bit string, but others are; for numbers say --as vertices"
        raise InputError(cause, path, row.line)
    numbers = {whole_number(cell) for cell, _ in cells}
    if 0 in numbers:
        return "values"
    # Counted from 0, a 1 would be a word of weight 1, which wastes points; Sloane counts from 1.
    if numbers & {1, 2**n} or None in numbers:
        return "vertices"
    raise InputError(
        "the numbers may count from 1 or from 0; say --as vertices or --as values", path
    )
