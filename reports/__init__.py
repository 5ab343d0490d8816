"""Results for people: terminal output, tables, plots and HTML."""
