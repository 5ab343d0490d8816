"""YAML as a tree of text with line numbers: no guessed types, no silent duplicates."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import yaml

from .errors import InputError

MAX_DEPTH = 20
MAX_ALIASES = 1000
_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


class Node(NamedTuple):
    """A mapping's values carry the line of their key."""

    content: "str | list[Node] | dict[str, Node]"
    line: int


def parse_documents(text: str, path: Path) -> list[Node]:
    try:
        return _Builder(yaml.parse(text.expandtabs(2), Loader=_LOADER), path).documents()
    except yaml.MarkedYAMLError as error:
        mark = error.problem_mark or error.context_mark
        cause = " ".join(filter(None, (error.problem, error.context)))
        hint = "write `key: value`, with every key at the same indentation"
        line = min(mark.line + 1, text.rstrip().count("\n") + 1) if mark else None
        message = f"not valid YAML: {cause} ({hint})"
        if path.suffix.lower() == ".json":
            message = f"not valid JSON: {cause}"
        raise InputError(message, path, line) from None
    except yaml.YAMLError as error:
        raise InputError(f"not valid YAML: {str(error).splitlines()[0]}", path) from None


class _Builder:
    """Aliases share their node and are never expanded."""

    def __init__(self, events: Iterator[yaml.Event], path: Path) -> None:
        self._events = events
        self._path = path
        self._anchors: dict[str, Node] = {}
        self._aliases = 0

    def documents(self) -> list[Node]:
        starts = (event for event in self._events if isinstance(event, yaml.DocumentStartEvent))
        nodes = [self._node(next(self._events), 0) for _ in starts]
        return [node for node in nodes if node.content != ""]

    def _node(self, event: yaml.Event, depth: int) -> Node:
        line = event.start_mark.line + 1 if event.start_mark else 1
        if depth > MAX_DEPTH:
            raise InputError(f"nested deeper than the limit of {MAX_DEPTH}", self._path, line)
        if isinstance(event, yaml.AliasEvent):
            self._aliases += 1
            if self._aliases > MAX_ALIASES:
                raise InputError(f"more aliases than the limit of {MAX_ALIASES}", self._path, line)
            if event.anchor not in self._anchors:
                raise InputError(f"the alias *{event.anchor} has no anchor", self._path, line)
            return self._anchors[event.anchor]
        if isinstance(event, yaml.ScalarEvent):
            node = Node(event.value.strip(), line)
        elif isinstance(event, yaml.SequenceStartEvent):
            node = Node(list(self._children(depth)), line)
        else:
            node = Node(self._mapping(self._children(depth)), line)
        if anchor := getattr(event, "anchor", None):
            self._anchors[anchor] = node
        return node

    def _children(self, depth: int) -> Iterator[Node]:
        while not isinstance(event := next(self._events), yaml.CollectionEndEvent):
            yield self._node(event, depth + 1)

    def _mapping(self, children: Iterator[Node]) -> dict[str, Node]:
        entries: dict[str, Node] = {}
        for key in children:
            if not isinstance(key.content, str):
                raise InputError("a key must be plain text", self._path, key.line)
            if key.content in entries:
                cause = f"duplicate key {key.content!r}, first on line {entries[key.content].line}"
                raise InputError(cause, self._path, key.line)
            entries[key.content] = Node(next(children).content, key.line)
        if "<<" in entries and isinstance(merged := entries["<<"].content, dict):
            del entries["<<"]
            return merged | entries
        return entries
