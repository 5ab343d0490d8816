"""The public interface for plugins. Importing it loads no solver. See docs/plugins.md."""

from zrace.instances.schema import Field, FieldError, Instance, choice, integer, text
from zrace.models.model import AtMostOne, Cardinality, Linear, Model, Variable
from zrace.models.problem import Formulation, Problem
from zrace.solvers.cnf.clauses import ClauseSink
from zrace.solvers.conformance import failures as conformance_failures
from zrace.solvers.interface import Backend, Context, OptionError, integer_bound

__all__ = [
    "AtMostOne",
    "Backend",
    "Cardinality",
    "ClauseSink",
    "Context",
    "Field",
    "FieldError",
    "Formulation",
    "Instance",
    "Linear",
    "Model",
    "OptionError",
    "Problem",
    "Variable",
    "choice",
    "conformance_failures",
    "integer",
    "integer_bound",
    "text",
]
