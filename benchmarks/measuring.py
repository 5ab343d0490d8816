"""Makes one run in processes of its own, and measures it."""

import os
import platform
import resource
import time
from contextlib import suppress
from pathlib import Path
from typing import Any

import psutil

from ..certificates.building import versions
from ..instances.schema import Instance, describe
from ..runner import Contradiction
from ..solving.dispatch import solve
from ..solving.options import Observer, Options
from ..solving.session import Session
from ..workers.link import Link
from ..workers.pool import Job, Pool
from .matrix import Run

_OUTCOME = ("problem", "status", "value", "bound", "evidence", "winner")


def measure(run: Run, observer: Observer) -> dict[str, Any]:
    """Wall time runs from before the interpreter starts to the last checked certificate."""
    started = time.monotonic()
    identity = run.identity()
    # The run's own pool enforces the memory limit, worker by worker.
    with Pool(1, memory_limit_mb=2**40) as pool:
        job = pool.submit(Job("run", f"{__name__}:execute", (run.instance, run.options, started)))
        while not job.done:
            observer.activity(identity["instance"], {identity["configuration"]: "running"})
            pool.pump()
        wall = round(time.monotonic() - started, 3)
    measured = job.result or {"solved": False, "results": [], "trace": [], "error": job.error}
    return identity | {"wall": wall, **measured, "versions": versions(), "hardware": hardware()}


class _Warnings(Observer):
    def __init__(self) -> None:
        self.texts: list[str] = []

    def warn(self, text: str) -> None:
        self.texts.append(text)


def execute(link: Link, instance: Instance, options: Options, started: float) -> dict[str, Any]:
    warnings, results, error = _Warnings(), [], None
    with Session(options, warnings) as session:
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


def hardware() -> dict[str, Any]:
    processor = platform.processor()
    with suppress(OSError, StopIteration):
        lines = Path("/proc/cpuinfo").read_text().splitlines()
        processor = next(x.partition(":")[2].strip() for x in lines if x.startswith("model name"))
    return {
        "processor": processor,
        "cores": os.cpu_count(),
        "memory_gb": round(psutil.virtual_memory().total / 2**30, 1),
        "system": f"{platform.system()} {platform.machine()}",
    }
