# Most messages with one feedback at total length 13.
problem: two-stage
n: 13
