"""The parts of the method that can be switched off."""

SWITCHES = {
    "cuts": "Theorem 1 as rows of the whole model",
    "profiles": "deciding the best profiles one by one",
    "nested": "taking smaller codes out of larger ones",
    "symmetry": "fixing the lightest words",
    "cutoffs": "asking only for better solutions, and stopping at a proved bound",
    "pruning": "skipping two-stage splits whose proved bound is already reached",
    "local-search": "tabu search and annealing beside a race that takes long",
    "proofs": "proving what the backends claim",
}

# Each method is what it switches off. The paper races one whole model with Theorem 1.
METHODS = {"default": frozenset[str](), "paper": frozenset(SWITCHES) - {"cuts"}}
