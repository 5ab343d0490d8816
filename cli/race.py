"""zrace race"""

from collections.abc import Iterator
from typing import Any

from . import arguments


def configure(parser: arguments.Parser) -> None:
    arguments.add_files(parser, "*")
    arguments.add(parser, "--n", *arguments.SOLVING, "--without", "--out", "--json")


def run(given: arguments.Namespace) -> int:
    instances = arguments.instances(given, of_length=("f-optimal", "two-stage"))

    from ..solving.session import Session

    with Session(arguments.options(given)) as session:
        session.warm_up()

        from ..certificates.store import Store
        from ..solving.dispatch import race_all
        from .output import show

        def work(observer: Any) -> Iterator[Any]:
            session.observer = observer
            return race_all(session, instances, Store(given.out, session.warn))

        return show(work, given.json, given.out)
