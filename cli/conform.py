"""zrace conform"""

from ..instances.errors import InputError
from . import arguments


def configure(parser: arguments.Parser) -> None:
    parser.add_argument("name", metavar="BACKEND", help="such as highs, or cnf:my-encoding")
    parser.add_argument("--models", type=arguments.count(0, 10**6), default=150, metavar="K")
    arguments.add(parser, "--seed")


def run(given: arguments.Namespace) -> int:
    from ..plugins import Unavailable
    from ..solvers import conformance, registry
    from ..solvers.interface import OptionError

    try:
        backend = registry.create(registry.normalise([given.name])[0])
    except (OptionError, Unavailable) as error:
        raise InputError(f"{given.name}: {error}") from None
    failures = conformance.failures(backend, given.models, given.seed)
    print("".join(f"FAIL  {failure}\n" for failure in failures), end="")
    print(f"{given.name}: {len(failures)} failures on {given.models} random models and edge cases")
    return 1 if failures else 0
