# Every size of length 9.
problem: f-optimal
n: 9
size: all
