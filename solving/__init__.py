"""Takes an instance to results: strategies make models, backends race, provers prove."""
