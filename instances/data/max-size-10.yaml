# The largest code of length 10, which is open.
problem: max-size
n: 10
