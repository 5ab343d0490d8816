# The largest code of length 12, which is open.
problem: max-size
n: 12
