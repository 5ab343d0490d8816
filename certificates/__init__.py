"""Building, storing and loading certificates."""
