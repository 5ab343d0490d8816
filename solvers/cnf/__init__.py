"""Translation to CNF, and the backends that solve it."""
