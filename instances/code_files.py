"""Reads a code in whatever form it was kept: first as rows of text, then as words."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from .errors import InputError
from .text import read_text, whole_number
from .yaml_tree import Node, parse_documents

MAX_MEGABYTES = 16
NOTATIONS = {
    "bits": "bit strings",
    "vertices": "vertex numbers (a word's value plus 1)",
    "values": "the words' values (counted from 0)",
}
_KEYS = ("witness", "codewords", "code", "words", "vertices", "solution")
_COLUMNS = {"word", "codeword", "code", "bits", "vertex"}
_SEPARATORS = re.compile(r"""[\s,;|\[\](){}"'`‘’“”=]+""")  # noqa: RUF001
_COMMENT = re.compile(r"(^|\s)(#|//|%).*|^\s*c(\s.*)?$")
_DECORATION = re.compile(r"^\s*\w+\s*:?=\s*(?=[\[{(])|\(obj:[^)]*\)")  # `C = {`; SCIP's notes
_INDEX = re.compile(r"([A-Za-z_])[\[(]([0-9]+)[\])]")
_VARIABLE = re.compile(r"([A-Za-z_]+)#?([0-9]+)")


class Row(NamedTuple):
    cells: list[str]
    line: int


def read_code(path: Path, n: int, notation: str | None = None) -> list[tuple[int, int]]:
    """(word, line) pairs. `notation` is one of NOTATIONS, for a file that does not show it."""
    text = read_text(path, MAX_MEGABYTES)
    rows = _structured_rows(text, path)
    if rows is None:
        rows = _plain_rows(text, path)
    if not rows:
        raise InputError("holds no words", path)
    if all(len(row.cells) == 2 and _VARIABLE.fullmatch(row.cells[0]) for row in rows):
        return _from_solution(rows, n, notation, path)
    return _from_rows(rows, n, notation, path)


def _cells(text: str) -> list[str]:
    return [cell for cell in _SEPARATORS.split(text) if cell]


def _plain_rows(text: str, path: Path) -> list[Row]:
    """Lines of data, below any title and column names."""
    rows: list[Row] = []
    heading: list[str] = []
    for number, line in enumerate(text.split("\n"), 1):
        line = _INDEX.sub(r"\1#\2", _DECORATION.sub("", line))
        cells = _cells(_COMMENT.sub("", line))
        if not cells:
            continue
        numeric = [_number(cell.removeprefix("0b")) is not None for cell in cells]
        if all(numeric) or (len(cells) == 2 and numeric[1] and _VARIABLE.fullmatch(cells[0])):
            rows.append(Row(cells, number))
        elif rows or _mostly_digits("".join(cells)):  # a mistyped word is not a title
            stray = cells[numeric.index(False)]
            raise InputError(f"{stray[:40]!r} is neither a word nor a number", path, number)
        else:
            heading = [cell.lower().removesuffix("s") for cell in cells]
    named = [position for position, name in enumerate(heading) if name in _COLUMNS]
    if len(named) == 1 and all(len(row.cells) == len(heading) for row in rows):
        return [Row([row.cells[named[0]]], row.line) for row in rows]
    return rows


def _mostly_digits(text: str) -> bool:
    return 3 * sum(character.isdigit() for character in text) > 2 * len(text)


def _structured_rows(text: str, path: Path) -> list[Row] | None:
    """Rows of a JSON or YAML file; None if it is neither."""
    declared = path.suffix.lower() in (".json", ".yaml", ".yml")
    looks_so = re.search(r"""(?m)^\s*(- |\{\s*"|["']?\w+["']?\s*:\s*(\[|$))""", text)
    if not declared and not looks_so:
        return None
    try:
        documents = parse_documents(text, path)
    except InputError:
        if declared:
            raise
        return None
    if len(documents) != 1:
        raise InputError(f"holds {len(documents)} documents, not one code", path)
    node = documents[0]
    while isinstance(node.content, dict):
        entries = {key.lower(): child for key, child in node.content.items()}
        lists = [child for child in entries.values() if isinstance(child.content, list)]
        chosen = [entries[key] for key in _KEYS if key in entries] or lists
        if len(chosen) != 1:
            if not declared:
                return None
            raise InputError("expected one list of words, under `codewords`", path, node.line)
        node = chosen[0]
    items = node.content if isinstance(node.content, list) else [node]
    return [row for item in items if (row := _row(item, path)).cells]


def _row(node: Node, path: Path) -> Row:
    parts = node.content if isinstance(node.content, list) else [node]
    texts = [part.content for part in parts if isinstance(part.content, str)]
    if len(texts) != len(parts):
        raise InputError("a word must be text, a number, or a list of bits", path, node.line)
    return Row(_cells(" ".join(texts)), node.line)


def _number(text: str) -> float | None:
    return float(text) if re.fullmatch(r"[+-]?[0-9]+(\.[0-9]*)?([eE][+-]?[0-9]+)?", text) else None


def _from_solution(
    rows: Sequence[Row], n: int, notation: str | None, path: Path
) -> list[tuple[int, int]]:
    """A solver's `name value` lines, with a variable for each word."""
    named = [
        (match[1], match[2], row) for row in rows if (match := _VARIABLE.fullmatch(row.cells[0]))
    ]
    prefixes = [prefix for prefix, _, _ in named]
    named = [entry for entry in named if entry[0] == max(set(prefixes), key=prefixes.count)]
    chosen = []
    for _, index, row in named:
        value = _number(row.cells[1])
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
            number = whole_number(cell)
            if number is None or not 0 <= number - first < 2**n:
                cause = f"{cell[:40]!r} is not among {NOTATIONS[notation]} of length {n}"
                raise InputError(f"{cause}; check --n and --as", path, line)
            words.append((number - first, line))
    return words


def _bit_cells(row: Row) -> list[str]:
    """Without a 0b, and with floats such as 1.0 and 1.000e+00 as digits."""
    return [re.sub(r"^0b|\.0*([eE]\+?0+)?$", "", cell) for cell in row.cells]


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
