"""Backends, which translate a model for a solver. They know no coding theory."""
