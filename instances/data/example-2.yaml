# Example 2 of the paper.
problem: two-stage
n: 8
n1: 6
