# Corollary 1 at the lengths of Table V, which quotes a strategy with complete feedback.
problem: two-stage
n: 5
assignment: weight
---
problem: two-stage
n: 6
assignment: weight
---
problem: two-stage
n: 7
assignment: weight
---
problem: two-stage
n: 8
assignment: weight
---
problem: two-stage
n: 9
assignment: weight
---
problem: two-stage
n: 10
assignment: weight
---
problem: two-stage
n: 11
assignment: weight
---
problem: two-stage
n: 12
assignment: weight
---
problem: two-stage
n: 13
assignment: weight
