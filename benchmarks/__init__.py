"""Benchmarks: a matrix of runs, each alone in fresh processes."""
