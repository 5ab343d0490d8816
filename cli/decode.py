"""zrace decode"""

from pathlib import Path

from . import arguments


def configure(parser: arguments.Parser) -> None:
    parser.add_argument("certificate", type=Path, metavar="CERTIFICATE")
    parser.add_argument("received", nargs="+", metavar="BITS", help="all that arrived, in order")


def run(given: arguments.Namespace) -> int:
    from ..certificates.codec import Codec

    print(Codec(given.certificate).decode("".join(given.received)))
    return 0
