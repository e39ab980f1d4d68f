"""Turnbull's estimate of a CDF from failures known only to lie in intervals that overlap."""

import numpy as np

from xlreliab.arrays import Floats, Indices
from xlreliab.errors import NoResultError

TOLERANCE = 1e-9
MOST_ITERATIONS = 2000


def turnbull(starts: Floats, ends: Floats, counts: Floats) -> tuple[Floats, Floats, Floats]:
    """The innermost intervals and the probability of each, for lives in (start, end], or at end where the two are
    equal.

    Self-consistency steps alternate with steps of the iterative convex minorant (Wellner and Zhan, 1997), as the former
    alone need thousands of iterations.
    """
    opens = np.where(starts == ends, np.nextafter(starts, -np.inf), starts)
    candidates = np.unique(ends)
    ordered_opens = np.sort(opens)
    latest_open = ordered_opens[np.searchsorted(ordered_opens, candidates) - 1]
    innermost = latest_open >= np.r_[-np.inf, candidates[:-1]]
    lefts, rights = latest_open[innermost], candidates[innermost]
    # With the CDF at the right ends, and 0 before them, a row's probability is cdf[high] − cdf[low].
    low, high = np.searchsorted(rights, opens, "right"), np.searchsorted(rights, ends, "right")
    shares = counts / counts.sum()
    cdf = np.linspace(0, 1, len(rights) + 1)
    for _ in range(MOST_ITERATIONS):
        pull = shares / (cdf[high] - cdf[low])
        demand = np.cumsum(np.bincount(low, pull, len(cdf)) - np.bincount(high, pull, len(cdf)))[:-1]
        if demand.max() < 1 + TOLERANCE:
            return lefts, rights, np.diff(cdf)
        cdf = np.r_[0, np.cumsum(np.diff(cdf) * demand)]
        cdf = _convex_minorant_step(cdf / cdf[-1], low, high, shares)
    raise NoResultError("The intervals overlap too much to estimate their CDF. Merge them into fewer classes.")


def _convex_minorant_step(cdf: Floats, low: Indices, high: Indices, shares: Floats) -> Floats:
    from scipy.optimize import isotonic_regression  # slow to import, and needed only here

    chances = cdf[high] - cdf[low]
    pull, stiffness = shares / chances, shares / chances**2
    gradient = (np.bincount(high, pull, len(cdf)) - np.bincount(low, pull, len(cdf)))[1:-1]
    curvature = (np.bincount(high, stiffness, len(cdf)) + np.bincount(low, stiffness, len(cdf)))[1:-1]
    target = np.r_[0, np.clip(isotonic_regression(cdf[1:-1] + gradient / curvature, weights=curvature).x, 0, 1), 1]
    for share in (1, 0.5, 0.1):
        trial = cdf + share * (target - cdf)
        if shares @ np.log((trial[high] - trial[low]) / chances) >= 0:
            return trial
    return cdf
