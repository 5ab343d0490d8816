"""zrace race"""

from collections.abc import Iterator
from typing import Any

from . import arguments


def configure(parser: arguments.Parser) -> None:
    arguments.add_files(parser, "*")
    arguments.add(parser, "--n", *arguments.SOLVING, "--without", "--out", "--json")


def run(given: arguments.Namespace) -> int:
    instances = arguments.instances(given, of_length=("f-optimal", "two-stage"))

    from ..certificates.store import Store
    from ..solving.dispatch import race_all
    from ..solving.session import Session
    from .output import show

    def work(observer: Any) -> Iterator[Any]:
        with Session(arguments.options(given), observer) as session:
            yield from race_all(session, instances, Store(given.out, session.warn))

    return show(work, given.json, given.out)
