"""One run, as seen from inside its own process."""

import resource
from typing import Any

from ..instances.schema import Instance, describe
from ..runner import Contradiction
from ..solving.options import Observer, Options
from ..solving.session import Session
from ..workers.link import Link

_OUTCOME = ("problem", "status", "value", "bound", "evidence", "winner")


class _Warnings(Observer):
    def __init__(self) -> None:
        self.texts: list[str] = []

    def warn(self, text: str) -> None:
        self.texts.append(text)


def execute(link: Link, instance: Instance, options: Options, started: float) -> dict[str, Any]:
    warnings, results, error = _Warnings(), [], None
    with Session(options, warnings) as session:
        session.warm_up()

        from ..solving.dispatch import solve  # as late as `zrace race` imports it

        try:
            results = solve(session, instance)
        except Contradiction as contradiction:
            error = f"contradiction: {contradiction}"
    if session.abandoned:
        error = "; ".join(warnings.texts) or "no backend was able to run"
    final = {describe(result.problem): result.value for result in results}
    delay = session.started - started
    trace: list[list[Any]] = [
        [round(when + delay, 3), *event] for when, *event in session.trace if event[0] in final
    ]
    reached: dict[str, float] = {}
    for when, label, value, _ in trace:
        if value is not None and value == final[label]:
            reached.setdefault(label, when)
    usage = [resource.getrusage(who) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)]
    return {
        "solved": bool(results) and all(r.status in ("optimal", "infeasible") for r in results),
        "cpu": round(sum(part.ru_utime + part.ru_stime for part in usage), 3),
        "peak_mb": session.pool.peak_memory >> 20,
        "first_solution": next((when for when, _, value, _ in trace if value is not None), None),
        "best_solution": max(reached.values(), default=None),
        "model": session.largest_model,
        "results": [{name: getattr(result, name) for name in _OUTCOME} for result in results],
        "trace": trace,
        "solvers": {entrant.name: entrant.facts.get("version") for entrant in session.loaded()},
        "warnings": warnings.texts,
        "error": error,
    }
