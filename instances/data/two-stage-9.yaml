# Most messages with one feedback at total length 9.
problem: two-stage
n: 9
