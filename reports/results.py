"""The table of results."""

from collections.abc import Iterable

from ..certificates.result import Result
from ..instances.schema import describe
from .tables import Table


def label(result: Result) -> str:
    name = result.problem.get("name")
    return f"{name}: {describe(result.problem)}" if name else describe(result.problem)


def results_table(results: Iterable[Result], title: str = "") -> Table:
    header = ("instance", "value", "bound", "status", "evidence", "winner", "time")
    rows = [
        (label(r), r.value, r.bound, r.status, r.evidence, _winner(r), f"{r.seconds:.2f} s")
        for r in results
    ]
    return Table(title, header, rows)


def _winner(result: Result) -> str:
    if result.winner == "inherited" and "inherited_from" in result.run:
        return f"inherited from {result.run['inherited_from']}"
    return result.winner or "-"
