"""zrace bound"""

from collections.abc import Iterator
from typing import Any

from . import arguments


def configure(parser: arguments.Parser) -> None:
    arguments.add_files(parser, "*")
    parser.add_argument("--cite", action="store_true", help="use published facts where they help")
    arguments.add(parser, "--n", "--time-limit", "--out", "--json")


def run(given: arguments.Namespace) -> int:
    instances = arguments.instances(given, of_length=("max-size",))

    from ..certificates.store import Store
    from ..solving.bounding import bound
    from ..solving.session import Session
    from .output import show

    def work(observer: Any) -> Iterator[Any]:
        with Session(arguments.options(given), observer) as session:
            store = Store(given.out, session.warn)
            for instance in instances:
                for result in bound(session, instance, given.cite):
                    result.run["command"] = given.command_line
                    yield store.save(result)
                if session.interrupts.received:
                    raise KeyboardInterrupt

    return show(work, given.json, given.out)
