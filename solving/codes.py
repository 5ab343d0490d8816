"""Results for `f-optimal` and `max-size` instances."""

from ..certificates.building import certify
from ..certificates.result import Result
from ..instances.schema import Instance
from ..models.codes import code_witness, listed_sizes
from .code_search import CodeSearch
from .session import Session


def solve_codes(session: Session, instance: Instance) -> list[Result]:
    parameters = instance.parameters
    search = CodeSearch(session, parameters["n"], parameters["t"], instance.data["group"])
    try:
        if instance.problem == "max-size":
            search.solve_largest(session.deadline)
            return [_result(search, instance, None)]
        sizes = search.solve(listed_sizes(parameters), session.deadline)
        return [_result(search, instance, size) for size in sizes]
    finally:
        search.bounds.lemmas.close()


def _result(search: CodeSearch, instance: Instance, size: int | None) -> Result:
    session = search.session
    started = session.elapsed()
    proof = search.prove(size, session.deadline)
    bound = search.bounds.of(size)
    infeasible = bound is not None and bound < 0
    entry = search.book.best(size)
    race = search.races.get(size)
    run = session.history(search.label(size), race)
    winner = race.winner if race else None
    if entry and entry.inherited:
        winner, run["inherited_from"] = "inherited", len(entry.parent)
    elif entry and not (winner and search.closed(size)):
        winner = entry.finder
    elif infeasible and not winner:
        winner = "prover"
    return certify(
        instance.mapping() if size is None else instance.mapping(size=size),
        code_witness(entry.code, search.n) if entry else None,
        bound=None if infeasible else bound,
        infeasible=infeasible,
        proof=proof,
        winner=winner,
        seconds=search.closed_at.get(size, started) + session.elapsed() - started,
        run=run,
        warn=session.warn,
    )
