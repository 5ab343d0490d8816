"""What users hand us: instances, graphs and codes."""
