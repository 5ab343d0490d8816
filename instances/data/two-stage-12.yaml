# Most messages with one feedback at total length 12.
problem: two-stage
n: 12
