"""Prints results as JSON lines while they come, or as a table at the end."""

import json
from collections.abc import Callable, Iterable
from pathlib import Path

from ..certificates.result import Result, summary
from ..reports.progress import display
from ..reports.results import results_table
from ..reports.tables import as_text
from ..solving.options import Observer


def show(work: Callable[[Observer], Iterable[Result]], as_json: bool, folder: Path) -> int:
    """Results that came before an error or an interrupt are shown too."""
    results = []
    try:
        with display() as observer:
            for result in work(observer):
                results.append(result)
                if as_json:
                    print(json.dumps(summary(result)), flush=True)
    finally:
        if results and not as_json:
            print(as_text(results_table(results)), end="")
            print(f"Certificates are in {folder}; check them with `zrace verify {folder}`.")
    return 0
