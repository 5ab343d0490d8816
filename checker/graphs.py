"""Independent sets in the graph that a certificate carries."""

from itertools import combinations
from typing import Any

from .strict import array, integer, mapping, require
from .trees import Case, Row, replay

MAX_VERTICES = 100_000


class Graph:
    """Vertices are numbered from 1, as in DIMACS files."""

    def __init__(self, stored: Any) -> None:
        mapping(stored, "the graph", "vertices", "edges")
        self.order = integer(stored["vertices"], "the number of vertices", 1, MAX_VERTICES)
        edges = array(stored["edges"], "the edges")
        self.edges = {tuple(self.read_vertices(array(edge, "an edge", 2))) for edge in edges}

    def read_vertices(self, stored: Any) -> list[int]:
        vertices = [integer(v, "a vertex", 1, self.order) for v in array(stored, "vertices")]
        require(len(set(vertices)) == len(vertices), "a vertex is listed twice")
        return sorted(vertices)

    def count_independent(self, stored: Any) -> int:
        chosen = set(self.read_vertices(stored))
        inside = [edge for edge in self.edges if chosen.issuperset(edge)]
        require(not inside, f"the vertices {inside[:1]} are adjacent")
        return len(chosen)

    def check_bound(self, proof: Any) -> int:
        mapping(proof, "the proof", "cliques", "bound", "tree")
        cliques = [self.read_vertices(clique) for clique in array(proof["cliques"], "cliques")]
        for clique in cliques:
            require(self.edges.issuperset(combinations(clique, 2)), "a clique lacks an edge")
        bound = integer(proof["bound"], "a proved bound")
        case, size = clique_case(self.order, cliques)
        replay(proof["tree"], case.exceeding(size, bound), {})
        return bound


def clique_case(order: int, cliques: list[list[int]]) -> tuple[Case, dict[int, int]]:
    """Variable v - 1 is 1 if vertex v is chosen; a clique holds at most one chosen vertex."""
    rows = tuple(Row({vertex - 1: 1 for vertex in clique}, 1) for clique in cliques)
    return Case((0,) * order, (1,) * order, rows), dict.fromkeys(range(order), 1)
