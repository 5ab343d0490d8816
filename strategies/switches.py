"""The parts of the method that can be switched off."""

SWITCHES = {
    "cuts": "Theorem 1 as rows of the whole model",
    "counters": "writing those rows on a variable for each weight, not on the words",
    "profiles": "deciding the best profiles one by one",
    "nested": "taking smaller codes out of larger ones",
    "symmetry": "fixing the lightest words",
    "cutoffs": "asking only for better solutions, and stopping at a proved bound",
    "pruning": "skipping two-stage splits whose proved bound is already reached",
    "local-search": "constructions, tabu search and annealing beside a race that takes long",
    "proofs": "proving what the backends claim",
}

# Each method is what it switches off. The paper solves one model of 2^n variables with Theorem 1.
METHODS = {
    "default": frozenset[str](),
    "paper": frozenset(SWITCHES) - {"cuts"},
    "paper-counters": frozenset(SWITCHES) - {"cuts", "counters"},
}
BASELINES = ("paper", "paper-counters")
