# The largest code of length 11, which is open.
problem: max-size
n: 11
