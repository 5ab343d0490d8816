# Every size of length 10, which is open.
problem: f-optimal
n: 10
size: all
