"""Ways to split, restrict or search a problem. Models made here suit any backend."""
