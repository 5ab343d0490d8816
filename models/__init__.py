"""The abstract model, and each problem stated in it once. No solver is imported here."""
