"""Results for problems that are one model: `independent-set`, and those of plugins."""

from math import inf, isfinite
from typing import Any

from ..certificates.building import certify
from ..certificates.result import Result
from ..checker.strict import Rejected
from ..instances.errors import InputError
from ..instances.schema import Instance, describe
from ..models.problem import MAX_NONZEROS, Formulation
from ..models.registry import PROBLEMS
from ..runner import Contradiction, Race
from .session import Session

SECONDS_TO_PROVE_A_GRAPH = 15.0  # clique rows are weak: what takes longer takes far longer


def formulate(instance: Instance) -> Formulation:
    try:
        formulation = PROBLEMS[instance.problem].formulate(instance)
    except Exception as error:
        raise _plugin_error(instance, repr(error)) from None
    if (nonzeros := formulation.model.nonzeros()) > MAX_NONZEROS:
        cause = f"the model has {nonzeros} coefficients; the limit is {MAX_NONZEROS}"
        raise InputError(cause, instance.path)
    return formulation


def solve_model(session: Session, instance: Instance) -> Result:
    session.entrants()
    model, read_witness = formulate(instance)
    label = describe(instance.mapping())

    def on_progress(race: Race) -> None:
        session.progress(label, race.value, int(race.bound) if isfinite(race.bound) else None)

    provable = instance.problem == "independent-set" and session.uses("proofs")
    race = session.race(model, label, session.share(0.9 if provable else 1.0), on_progress)
    values, winner, proof = race.values, race.winner or race.finder, None
    if provable:
        proof, better = prove_graph(session, instance, race.value or 0)
        if better and model.value(better) > race.bound:
            raise Contradiction(f"{label}: the prover beat a backend's bound of {race.bound}")
        if better:
            values, winner = better, "prover"
    try:
        result = certify(
            instance.mapping(),
            read_witness(values) if values is not None else None,
            bound=int(race.bound) if isfinite(race.bound) else None,
            infeasible=race.bound == -inf,
            proof=proof,
            winner=winner,
            seconds=session.elapsed(),
            run=session.history(label, race),
            graph=instance.data["graph"] if instance.problem == "independent-set" else None,
            warn=session.warn,
        )
    except Rejected as reason:
        raise Contradiction(f"{label}: the model and the definitions disagree: {reason}") from None
    except Exception as error:
        raise _plugin_error(instance, repr(error)) from None
    return result


def prove_graph(session: Session, instance: Instance, enough: int) -> tuple[Any, Any]:
    """A proof, and a solution better than `enough` if the prover meets one; either may be None."""
    if not session.remaining():
        return None, None
    job = session.submit("prover", "proofs.jobs:bound_graph", instance.data["graph"], enough)
    return session.wait(job, session.share(1.0, SECONDS_TO_PROVE_A_GRAPH), "proving") or (
        None,
        None,
    )


def _plugin_error(instance: Instance, cause: str) -> InputError:
    return InputError(f"the problem {instance.problem} failed: {cause}", instance.path)
