"""Makes a certificate of a code that came from elsewhere."""

from pathlib import Path

from ..checker.channel import ball, bits
from ..instances.code_files import read_code
from ..instances.errors import InputError
from ..models.codes import code_witness
from .building import certify
from .result import Result


class Collision(Exception):
    """The file reads well, but its words are not a code."""


def import_code(path: Path, n: int, t: int, notation: str | None) -> Result:
    words = read_code(path, n, notation)
    senders: dict[int, tuple[int, int]] = {}
    for word, line in words:
        for point in ball(word, t):
            if point in senders:
                other, other_line = senders[point]
                if other == word:
                    cause = f"{bits(word, n)} is listed twice, first on line {other_line}"
                    raise InputError(cause, path, line)
                raise Collision(
                    f"{path}: not a code: {bits(other, n)} (line {other_line}) and {bits(word, n)} "
                    f"(line {line}) collide, for both can arrive as {bits(point, n)}"
                )
            senders[point] = word, line
    problem = {"problem": "f-optimal", "n": n, "size": len(words), "t": t}
    witness = code_witness((word for word, _ in words), n)
    return certify(problem, witness, winner="import", run={"imported_from": path.name})
