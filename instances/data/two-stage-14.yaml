# Most messages with one feedback at total length 14.
problem: two-stage
n: 14
