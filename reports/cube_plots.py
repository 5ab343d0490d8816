"""A two-stage assignment, drawn on the cube of first-stage words."""

from collections.abc import Iterator, Sequence

from matplotlib import colormaps
from matplotlib.collections import LineCollection

from ..certificates.result import Result
from ..certificates.store import file_stem
from ..checker.channel import above, bits
from ..checker.problems import read_scheme
from ..instances.schema import describe
from ..models.codes import layers
from .figures import Figure, Plot, new_axes

LONGEST_LABELLED = 4
LONGEST_WITH_EDGES = 10


def cube_plots(results: Sequence[Result]) -> Iterator[Plot]:
    for result in results:
        if result.problem["problem"] == "two-stage" and result.witness:
            n1, n2, codes = read_scheme(result.witness)
            caption = f"{describe(result.problem)}: {result.value} messages on split ({n1},{n2})."
            sizes = [len(codes.get(word, ())) for word in range(2**n1)]
            yield Plot(f"cube-{file_stem(result.problem)}", caption, _cube(n1, sizes))


def _cube(n1: int, sizes: Sequence[int]) -> Figure:
    figure, axes = new_axes("", "weight of the first-stage word")
    widest = max(map(len, layers(n1)))
    places = {
        word: ((i - (len(layer) - 1) / 2) / (len(layer) * widest) ** 0.5, weight)
        for weight, layer in enumerate(layers(n1))
        for i, word in enumerate(layer)
    }
    if n1 <= LONGEST_WITH_EDGES:
        edges = [(places[v], places[u]) for v in places for u in above(v, n1)]
        axes.add_collection(
            LineCollection(edges, colors="grey", linewidths=0.3, alpha=2 / (n1 + 1))
        )
    area = min(70, max(4, 50_000 / widest**2))
    for size in sorted(set(sizes)):
        x, y = zip(*(place for word, place in places.items() if sizes[word] == size), strict=True)
        colour = colormaps["viridis"](size / max(*sizes, 1))
        axes.scatter(x, y, area, color=colour, linewidths=0, zorder=2, label=str(size))
    if n1 <= LONGEST_LABELLED:
        for word, place in places.items():
            axes.annotate(bits(word, n1), place, xytext=(6, 3), textcoords="offset points")
    axes.set(xticks=[], yticks=range(n1 + 1))
    axes.grid(visible=False)
    axes.spines["bottom"].set_visible(False)
    figure.legend(loc="outside right upper", title="code size", markerscale=(50 / area) ** 0.5)
    return figure
