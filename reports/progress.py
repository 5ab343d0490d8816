"""Progress on standard error: a live display on a terminal, and plain lines otherwise."""

import sys
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING

from ..solving.options import Observer
from .tables import cell_text, printable

if TYPE_CHECKING:
    from rich.live import Live

RECENT_LINES = 6
SECONDS_BETWEEN_FRAMES = 0.1
SECONDS_BETWEEN_PLAIN_LINES = 30.0


def _bracket(label: str, value: int | None, bound: int | None) -> str:
    if bound is not None and bound < 0 and value is None:
        return f"{printable(label)}: impossible"
    return f"{printable(label)}: value {cell_text(value)}, bound {cell_text(bound)}"


def _activity(label: str, states: Mapping[str, str]) -> str:
    return printable(f"{label} | " + ", ".join(f"{name} {state}" for name, state in states.items()))


class Warnings(Observer):
    def warn(self, text: str) -> None:
        print(f"warning: {printable(text)}", file=sys.stderr, flush=True)


class Plain(Warnings):
    def __init__(self) -> None:
        self._started = self._last_output = time.monotonic()

    def progress(self, label: str, value: int | None, bound: int | None) -> None:
        self.note(_bracket(label, value, bound))

    def activity(self, label: str, states: Mapping[str, str]) -> None:
        if time.monotonic() - self._last_output > SECONDS_BETWEEN_PLAIN_LINES:
            self.note(_activity(label, states))

    def note(self, text: str) -> None:
        self._last_output = time.monotonic()
        print(
            f"[{self._last_output - self._started:7.2f} s] {printable(text)}",
            file=sys.stderr,
            flush=True,
        )


class Animated(Observer):
    def __init__(self, live: "Live") -> None:
        self._live = live
        self._started, self._last_frame = time.monotonic(), 0.0
        self._recent: dict[str, str] = {}

    def progress(self, label: str, value: int | None, bound: int | None) -> None:
        self._recent.pop(label, None)
        self._recent[label] = _bracket(label, value, bound)
        if len(self._recent) > RECENT_LINES:
            del self._recent[next(iter(self._recent))]

    def activity(self, label: str, states: Mapping[str, str]) -> None:
        if (now := time.monotonic()) - self._last_frame > SECONDS_BETWEEN_FRAMES:
            self._last_frame = now
            status = f"{now - self._started:.1f} s  {_activity(label, states)}"
            self._live.update("\n".join([*self._recent.values(), status]), refresh=True)

    def note(self, text: str) -> None:
        self._live.console.print(printable(text))

    def warn(self, text: str) -> None:
        self._live.console.print(f"warning: {printable(text)}", style="yellow")


@contextmanager
def display() -> Iterator[Observer]:
    if not sys.stderr.isatty():
        yield Plain()
        return
    from rich.console import Console
    from rich.live import Live

    console = Console(stderr=True, markup=False, emoji=False)
    with Live(
        console=console, transient=True, auto_refresh=False, redirect_stdout=sys.stdout.isatty()
    ) as live:
        yield Animated(live)
