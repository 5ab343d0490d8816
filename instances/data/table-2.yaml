# Table II of the paper: free points of the five largest sizes.
problem: f-optimal
n: 6
size: [8, 9, 10, 11, 12]
---
problem: f-optimal
n: 7
size: [14, 15, 16, 17, 18]
---
problem: f-optimal
n: 8
size: [32, 33, 34, 35, 36]
---
problem: f-optimal
n: 9
size: [58, 59, 60, 61, 62]
