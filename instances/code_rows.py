"""Finds the rows of data in a code file: plain text, a table, JSON or YAML."""

import csv
import re
from pathlib import Path
from typing import NamedTuple

from .errors import InputError
from .text import read_text
from .yaml_tree import Node, parse_documents

MAX_MEGABYTES = 16
VARIABLE = re.compile(r"([A-Za-z_]+)#?([0-9]+)")
_KEYS = ("witness", "codewords", "code", "words", "vertices", "solution")
_COLUMNS = ("word", "codeword", "code", "bit", "vertex")
_NUMBER = re.compile(r"[+-]?[0-9]+(\.[0-9]*)?([eE][+-]?[0-9]+)?")
_SEPARATORS = re.compile(r"""[\s,;|\[\](){}"'`\u2018\u2019\u201c\u201d=]+""")
# A column named # and a spreadsheet's #REF! or #N/A are no comments.
_COMMENT = re.compile(r"^\s*(c\s.*|#(?![,;|]|[A-Z/0]+[!?]|N/A).*)|\s#.*|(^|\s)(//|%).*")
_DECORATION = re.compile(r"^\s*\w+\s*:?=\s*(?=[\[{(])|\(obj:[^)]*\)")  # `C = {`; SCIP's notes
_INDEX = re.compile(r"([A-Za-z_])[\[(]([0-9]+)[\])]")
_STRUCTURE = re.compile(r"""^ *(- |\{\s*"|["']?\w+["']? *: *(\[|$))""", re.MULTILINE)


class Row(NamedTuple):
    cells: list[str]
    line: int


def read_rows(path: Path) -> list[Row]:
    text = read_text(path, MAX_MEGABYTES)
    if path.suffix.lower() in (".json", ".yaml", ".yml"):
        return _structured_rows(text, path)
    if _STRUCTURE.search(text):
        try:
            return _structured_rows(text, path)
        except InputError:
            pass  # a title such as `Code:` only looks like YAML
    return _plain_rows(text, path)


def number(text: str) -> float | None:
    return float(text) if _NUMBER.fullmatch(text) else None


def is_assignment(cells: list[str]) -> bool:
    """A line of a solver's solution, such as `x#4 1`."""
    return len(cells) == 2 and bool(VARIABLE.fullmatch(cells[0])) and number(cells[1]) is not None


def _cells(text: str) -> list[str]:
    return [cell.removeprefix("0b") for cell in _SEPARATORS.split(text) if cell]


def _plain_rows(text: str, path: Path) -> list[Row]:
    rows: list[Row] = []
    column = None
    for place, line in enumerate(text.split("\n"), 1):
        line = _COMMENT.sub("", _INDEX.sub(r"\1#\2", _DECORATION.sub("", line)))
        if not (cells := _cells(line)) or cells == ["c"]:
            continue
        if column:
            fields = _fields(line, column.delimiter)
            cells = _cells(fields[column.position]) if len(fields) == column.width else []
            if not cells:
                raise InputError(f"expected {column.width} columns, one with a word", path, place)
        strays = [cell for cell in cells if number(cell) is None]
        if not strays or is_assignment(cells):
            rows.append(Row(cells, place))
        elif rows or column or _is_damaged_data(cells, strays):
            raise InputError(f"{strays[0][:40]!r} is neither a word nor a number", path, place)
        elif strays == cells:
            column = _word_column(line)
    return rows


def _is_damaged_data(cells: list[str], strays: list[str]) -> bool:
    """As opposed to a title, which may be skipped."""
    mistyped = any(3 * sum(map(str.isdigit, cell)) > 2 * len(cell) for cell in strays)
    return mistyped or 2 * len(strays) < len(cells)


class _Column(NamedTuple):
    delimiter: str
    position: int
    width: int


def _word_column(header: str) -> _Column | None:
    for delimiter in "\t;,|":
        names = [name.strip().lower().removesuffix("s") for name in _fields(header, delimiter)]
        found = [position for position, name in enumerate(names) if name in _COLUMNS]
        if len(names) > 1 and len(found) == 1:
            return _Column(delimiter, found[0], len(names))
    return None


def _fields(line: str, delimiter: str) -> list[str]:
    try:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        return []


def _structured_rows(text: str, path: Path) -> list[Row]:
    documents = parse_documents(text, path)
    if len(documents) > 1:
        raise InputError(f"holds {len(documents)} documents, not one code", path)
    node = documents[0] if documents else Node([], 1)
    while isinstance(node.content, dict):
        entries = {key.lower(): child for key, child in node.content.items()}
        lists = [child for child in entries.values() if isinstance(child.content, list)]
        chosen = [entries[key] for key in _KEYS if key in entries] or lists
        if len(chosen) != 1:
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
