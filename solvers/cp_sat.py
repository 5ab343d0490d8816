"""The CP-SAT backend."""

import threading
from importlib import metadata

from ortools.sat.python import cp_model

from ..models.model import AtMostOne, Model, Terms
from .interface import Backend, Context, integer_bound


class CpSat(Backend):
    capabilities = frozenset({"bounds", "threads"})

    def version(self) -> str:
        return f"ortools {metadata.version('ortools')}"

    def solve(self, model: Model, context: Context) -> None:
        program, variables = translate(model)
        context.size(variables=len(variables), constraints=len(model.constraints))
        solver = cp_model.CpSolver()
        solver.parameters.num_workers = context.threads
        solver.parameters.random_seed = context.seed
        solver.parameters.catch_sigint_signal = False
        if context.threads == 1:
            solver.parameters.linearization_level = 2  # else packing rows stay out of the LP
        finished, interrupted = threading.Event(), threading.Event()

        class Reporter(cp_model.CpSolverSolutionCallback):
            def on_solution_callback(self) -> None:
                context.solution([self.value(variable) for variable in variables])

        def report_bound(bound: float) -> None:
            if not interrupted.is_set():
                context.bound(model.constant + integer_bound(bound))

        def watch() -> None:
            while not finished.wait(0.01):
                if context.stopped():
                    interrupted.set()
                    solver.stop_search()

        watcher = threading.Thread(target=watch)
        watcher.start()
        try:
            if model.objective:
                solver.best_bound_callback = report_bound
            status = solver.solve(program, Reporter())
        finally:
            finished.set()
            watcher.join()
        if status == cp_model.MODEL_INVALID:
            raise ValueError(f"CP-SAT refuses the model: {program.validate()}")
        if interrupted.is_set():
            return  # it has answered OPTIMAL after stop_search (or-tools #4430)
        if status == cp_model.INFEASIBLE:
            context.infeasible()
        elif status == cp_model.OPTIMAL:
            values = [solver.value(variable) for variable in variables]
            context.solution(values)
            context.bound(model.value(values))


def translate(model: Model) -> tuple[cp_model.CpModel, list[cp_model.IntVar]]:
    program = cp_model.CpModel()
    variables = [program.new_int_var(low, high, name) for name, low, high in model.variables]

    def total(terms: Terms) -> cp_model.LinearExpr:
        return cp_model.LinearExpr.weighted_sum(
            [variables[v] for v, _ in terms], [factor for _, factor in terms]
        )

    for constraint in model.constraints:
        if isinstance(constraint, AtMostOne):
            program.add_at_most_one(variables[v] for v in constraint.variables)
        else:
            terms, low, high = constraint.linear()
            program.add_linear_constraint(
                total(terms),
                cp_model.INT_MIN if low is None else low,
                cp_model.INT_MAX if high is None else high,
            )
    if model.objective:
        program.maximize(total(model.objective))
    return program, variables
