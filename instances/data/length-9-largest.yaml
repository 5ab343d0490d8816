# The largest code of length 9, which the paper's program could not solve.
problem: f-optimal
n: 9
size: 62
