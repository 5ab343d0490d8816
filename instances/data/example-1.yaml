# Example 1 of the paper.
problem: two-stage
n: 9
n1: 5
assignment: weight
