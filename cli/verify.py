"""zrace verify"""

from pathlib import Path

from . import arguments


def configure(parser: arguments.Parser) -> None:
    parser.add_argument("paths", nargs="+", type=Path, metavar="PATH", help="files or folders")
    arguments.add(parser, "--json")


def run(given: arguments.Namespace) -> int:
    from ..certificates.checking import CATALOGUE
    from ..checker.__main__ import report

    return report(given.paths, given.json, CATALOGUE)
