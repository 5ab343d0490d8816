# Table III of the paper: the sizes whose weight distributions it prints.
problem: f-optimal
n: 6
size: 12
---
problem: f-optimal
n: 7
size: [17, 18]
---
problem: f-optimal
n: 8
size: 36
---
problem: f-optimal
n: 9
size: 62
