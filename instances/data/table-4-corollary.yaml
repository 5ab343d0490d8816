# Table IV of the paper, first row: messages by Corollary 1.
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
