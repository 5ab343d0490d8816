# Most messages with one feedback at total length 10.
problem: two-stage
n: 10
