"""Results for `f-optimal` and `max-size` instances."""

from ..certificates.building import certify
from ..certificates.result import Result
from ..instances.schema import Instance
from ..models.codes import code_witness, listed_sizes, problem_at
from .code_search import CodeSearch
from .code_state import CodeState
from .session import Session


def solve_codes(session: Session, instance: Instance) -> list[Result]:
    parameters = instance.parameters
    state = CodeState(session, parameters["n"], parameters["t"])
    search = CodeSearch(state, session.deadline, instance.data["group"])
    try:
        if instance.problem == "max-size":
            search.solve_largest()
            return [_result(state, instance, None)]
        return [_result(state, instance, size) for size in search.solve(listed_sizes(parameters))]
    finally:
        state.bounds.lemmas.close()


def _result(state: CodeState, instance: Instance, size: int | None) -> Result:
    session = state.session
    started = session.elapsed()
    proof = state.prove(size, session.deadline)
    bound = state.bounds.of(size)
    infeasible = bound is not None and bound < 0
    entry = state.book.best(size)
    race = state.races.get(size)
    run = session.history(state.label(size), race)
    winner = race.winner if race else None
    if entry and entry.inherited:
        winner, run["inherited_from"] = "inherited", len(entry.parent)
    elif entry and not (winner and state.closed(size)):
        winner = entry.finder
    elif infeasible and not winner:
        winner = "prover"
    return certify(
        problem_at(instance, size),
        code_witness(entry.code, state.n) if entry else None,
        bound=None if infeasible else bound,
        infeasible=infeasible,
        proof=proof,
        winner=winner,
        seconds=state.closed_at.get(size, started) + session.elapsed() - started,
        run=run,
        warn=session.warn,
    )
