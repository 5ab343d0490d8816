# Table IV of the paper, second row: messages by Theorem 2. Lengths from 10 are open.
problem: two-stage
n: 5
---
problem: two-stage
n: 6
---
problem: two-stage
n: 7
---
problem: two-stage
n: 8
---
problem: two-stage
n: 9
---
problem: two-stage
n: 10
---
problem: two-stage
n: 11
---
problem: two-stage
n: 12
