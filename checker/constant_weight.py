"""Bounds on A(n, 2t + 2, w), the size of the largest constant-weight code."""

from functools import cache
from math import comb

# Used only by a proof that names them, which lowers its evidence to `cited`.
# name: ((n, t, w), upper bound, source)
FACTS = {
    "A(12,4,5)<=80": ((12, 1, 5), 80, "Östergård, IEEE Trans. Inf. Theory 56, 2010"),
}


@cache
def upper(n: int, t: int, w: int, facts: tuple[str, ...] = ()) -> int:
    w = min(w, n - w)
    if w <= t:
        return 1
    # Johnson: some coordinate holds at least the average share of ones, and some of zeros.
    bounds = [
        n * upper(n - 1, t, w - 1, facts) // w,
        n * upper(n - 1, t, w, facts) // (n - w),
    ]
    if (t, w, n % 6) == (1, 3, 5):
        bounds.append((comb(n, 2) - 4) // 3)  # Schönheim: at least 4 pairs stay uncovered
    bounds += [FACTS[name][1] for name in facts if FACTS[name][0] == (n, t, w)]
    return min(bounds)


def lower(n: int, t: int, w: int) -> int:
    w = min(w, n - w)
    if w <= t:
        return 1
    disjoint_supports = n // w
    graham_sloane = -(-comb(n, w) // n) if t == 1 else 0
    return max(disjoint_supports, graham_sloane)
