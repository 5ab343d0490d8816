"""python -m checker [--json] PATH..."""

import argparse
import json
import sys
from collections.abc import Sequence
from pathlib import Path

from .problems import CHECKS, Catalogue
from .strict import Rejected, load
from .verdict import Verdict, judge


def certificates_in(path: Path) -> list[Path]:
    if path.is_dir():
        return sorted(file for file in path.rglob("*") if file.suffix.lower() == ".json")
    return [path] if path.exists() else []


def describe(verdict: Verdict) -> str:
    # JSON escapes keep a certificate's own text from forging lines of the report.
    text = f"{json.dumps(verdict.problem)}: {verdict.status}"
    for field in ("value", "bound", "evidence"):
        if getattr(verdict, field) is not None:
            text += f", {field} {getattr(verdict, field)}"
    if verdict.evidence == "solver":
        proved = "no bound" if verdict.proved_bound is None else f"only {verdict.proved_bound}"
        text += f" (a solver's word; {proved} is proved)"
    return text + "".join(f", given {fact}" for fact in verdict.facts)


def report(paths: Sequence[Path], as_json: bool, catalogue: Catalogue = CHECKS) -> int:
    """Print a verdict for each certificate, and return the exit status."""
    files: list[Path] = []
    for path in paths:
        if not (found := certificates_in(path)):
            print(f"error: {path}: no certificate there", file=sys.stderr)
            return 2
        files += found
    failures = 0
    for file in files:
        try:
            verdict = judge(load(file), catalogue)
            fields, text = {"ok": True, **verdict._asdict()}, f"ok    {file} {describe(verdict)}"
        except Rejected as reason:
            failures += 1
            fields, text = {"ok": False, "error": str(reason)}, f"FAIL  {file}: {reason}"
        if as_json:
            text = json.dumps({"certificate": str(file), **fields})
        encoding = sys.stdout.encoding or "ascii"
        print(text.encode(encoding, "backslashreplace").decode(encoding), flush=True)
    if not as_json:
        print(f"{len(files) - failures} verified, {failures} rejected")
    return 1 if failures else 0


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="checker", description="Check zrace certificates.")
    parser.add_argument("paths", nargs="+", type=Path, metavar="PATH", help="files or folders")
    parser.add_argument("--json", action="store_true", help="one JSON object a line")
    options = parser.parse_args()
    sys.exit(report(options.paths, options.json))
