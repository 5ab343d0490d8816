"""A job's line to the process that started it."""

import pkgutil
import select
import socket
import sys
import threading
from typing import Any

from .wire import Wire


class Link:
    def __init__(self, wire: Wire) -> None:
        self._wire = wire
        self._lock = threading.Lock()  # solvers call back from their own threads
        self._job: Any = None
        self._stop = False
        self._news: Any = None

    def emit(self, kind: str, payload: Any = None) -> None:
        with self._lock:
            self._wire.send(kind, payload)
            while self._wire.unsent:
                select.select([], [self._wire.socket], [])
                self._wire.flush()

    def stopped(self) -> bool:
        self._read()
        return self._stop or self._wire.closed

    def news(self) -> Any:
        """The last thing that this job was told, or None."""
        self._read()
        return self._news

    def serve(self) -> None:
        while not self._wire.closed:
            if self._job is None:
                select.select([self._wire.socket], [], [])
                self._read()
                continue
            (target, arguments), self._job = self._job, None
            try:
                self.emit("done", pkgutil.resolve_name(target)(self, *arguments))
            except Exception as error:
                self.emit("error", f"{type(error).__name__}: {error}")

    def _read(self) -> None:
        with self._lock:
            for kind, payload in self._wire.receive():
                if kind == "job":
                    self._job, self._news, self._stop = payload[:2], payload[2], False
                elif kind == "stop":
                    self._stop = True
                else:
                    self._news = payload


def main() -> None:
    Link(Wire(socket.socket(fileno=int(sys.argv[1])))).serve()
