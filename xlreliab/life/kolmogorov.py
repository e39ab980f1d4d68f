"""The Kolmogorov-Smirnov distance, and its textbook distribution."""

import numpy as np

from xlreliab.arrays import Floats, quiet
from xlreliab.laws import Law
from xlreliab.life.ranks import steps_of
from xlreliab.life.samples import Samples


@quiet
def ks_distance(samples: Samples, law: Law) -> Floats:
    """The largest gap between the law and Kaplan-Meier or Turnbull, wherever the data define those."""
    steps = steps_of(samples)
    after = steps.cdf()
    before = np.hstack([np.zeros((len(samples), 1)), after[:, :-1]])
    # Nothing is known of ages before the first entry, so the law is conditioned on reaching it.
    unseen = np.where(samples.first_entry > -np.inf, law.log_reliability(samples.first_entry), 0)
    at_end = -np.expm1(law.log_reliability(steps.time) - unseen)
    at_start = -np.expm1(law.log_reliability(steps.start) - unseen) if samples.class_starts.size else at_end
    gaps = np.maximum(np.abs(after - at_end), np.abs(before - np.maximum(at_start, 0)))
    return gaps.max(axis=1, where=steps.observed, initial=0)


def ks_p_value(distance: float, n: float) -> float:
    """Exact for complete data and a law given in advance."""
    from scipy.stats import kstwo  # slow to import, and off the path of a fit

    return float(kstwo.sf(distance, n))


def ks_critical(alpha: float, n: float) -> float:
    from scipy.stats import kstwo

    return float(kstwo.isf(alpha, n))
