"""Looks up backends, encodings and problems among the installed entry points."""

from functools import cache
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from importlib.metadata import EntryPoint

BACKENDS = "zrace.backends"
ENCODINGS = "zrace.encodings"
PROBLEMS = "zrace.problems"


class Unavailable(Exception):
    """Something is registered, but cannot be used here."""


@cache
def registered(group: str) -> dict[str, "EntryPoint"]:
    from importlib.metadata import entry_points  # slow to import, and often not needed

    # Our own entries come first, and a plugin cannot take their names.
    entries = sorted(entry_points(group=group), key=lambda e: not e.value.startswith("zrace."))
    found: dict[str, EntryPoint] = {}
    for entry in entries:
        found.setdefault(entry.name.lower().replace("_", "-"), entry)
    return found


def load(group: str, name: str) -> Any:
    entry = registered(group)[name]
    try:
        return entry.load()
    except (Exception, SystemExit) as error:
        raise Unavailable(f"{type(error).__name__}: {error}") from error


def provider(group: str, name: str) -> str:
    package = registered(group)[name].dist
    return f"{package.name} {package.version}" if package else ""
