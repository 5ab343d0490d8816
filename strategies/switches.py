"""The parts of the method that can be switched off. docs/commands.md describes them."""

SWITCHES = (
    "cuts",
    "counters",
    "profiles",
    "nested",
    "symmetry",
    "cutoffs",
    "pruning",
    "local-search",
    "proofs",
)

# Each method is what it switches off. The paper solves one model of 2^n variables with Theorem 1.
METHODS = {
    "default": frozenset[str](),
    "paper": frozenset(SWITCHES) - {"cuts"},
    "paper-counters": frozenset(SWITCHES) - {"cuts", "counters"},
}
BASELINES = ("paper", "paper-counters")
