"""Warm worker processes: starting, sharing the cores, limiting and stopping them."""
