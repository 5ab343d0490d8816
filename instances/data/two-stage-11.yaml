# Most messages with one feedback at total length 11.
problem: two-stage
n: 11
