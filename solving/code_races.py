"""The races that a search for codes can run: one profile, or a whole model."""

from math import inf

from ..models.codes import Profile, chosen_words, code_model
from ..models.model import Model
from ..runner import Race
from ..strategies.profiles import profile_model, shown
from ..strategies.symmetry import fix_lightest_words
from .code_state import CodeState


def race_profile(state: CodeState, profile: Profile, deadline: float) -> Race:
    size, lightest = sum(profile), profile[state.t + 1] if state.t < state.n else 0
    model = _without_symmetry(state, profile_model(state.t, profile), lightest)
    known = state.book.value(size)

    def settled() -> bool:
        return state.book.value(size) != known and state.closed(size)

    label = f"{state.label(size)}, profile {shown(profile)}"
    race = state.session.race(model, label, deadline, settled=settled)
    _take_solution(state, race, size)
    state.races.setdefault(size, race)
    return race


def race_whole(state: CodeState, size: int | None, deadline: float) -> None:
    uses = state.session.uses
    model = code_model(state.n, state.t, size, uses("cuts"), uses("counters"))
    model = _without_symmetry(state, model)
    known = state.book.value(size) if uses("cutoffs") else None
    if known is not None:
        model = model.at_least(known + 1)

    def bound(race: Race) -> int:
        """Under a cutoff, "infeasible" means "nothing better"."""
        return int(max(race.bound, -1 if known is None else known))

    def on_progress(race: Race) -> None:
        _take_solution(state, race, size)
        state.report([size], bound(race) if race.bound < inf else None)

    def settled() -> bool:
        return uses("cutoffs") and state.closed(size)

    race = state.session.race(model, state.label(size), deadline, on_progress, settled)
    if race.bound < inf:
        state.bounds.claim(size, bound(race))
        state.check_consistency([size, None])
    if race.winner or size not in state.races:
        state.races[size] = race
    state.report([size])


def _take_solution(state: CodeState, race: Race, size: int | None) -> None:
    if race.values and race.finder:
        state.take(chosen_words(race.values, state.n), race.finder, race, size)


def _without_symmetry(state: CodeState, model: Model, lightest: int = 0) -> Model:
    if state.session.uses("symmetry"):
        return fix_lightest_words(model, state.n, state.t, lightest)
    return model
