"""What the data say of the CDF with no law: Kaplan-Meier or Turnbull, adjusted ranks and plotting positions."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from xlreliab.arrays import Flags, Floats, quiet, select
from xlreliab.errors import NoResultError
from xlreliab.life.samples import Ages, Samples
from xlreliab.life.turnbull import turnbull

POSITIONS: dict[str, Callable[[Floats, Floats], Floats]] = {
    "bernard": lambda rank, n: (rank - 0.3) / (n + 0.4),
    "mean": lambda rank, n: rank / (n + 1),
    "empirical": lambda rank, n: rank / n,
    "hazen": lambda rank, n: (rank - 0.5) / n,
    "median": lambda rank, n: special.betaincinv(rank, n - rank + 1, 0.5),
}
TIES = ("each", "top")


@dataclass(frozen=True)
class Steps:
    """The observations in order of age, with failures first at equal ages. A class counts at its upper end."""

    start: Floats
    time: Floats
    failures: Floats
    at_risk: Floats
    observed: Flags
    units: Floats

    def _failed_share(self, spare_units: int) -> Floats:
        hazards = np.where(self.failures > 0, np.minimum(self.failures / (self.at_risk + spare_units), 1), 0)
        return -np.expm1(np.cumsum(np.log1p(-hazards), axis=1))

    @quiet
    def cdf(self) -> Floats:
        """Kaplan-Meier or Turnbull, just after each step."""
        return self._failed_share(0)

    @quiet
    def ranks(self) -> Floats:
        """Johnson's adjusted rank of each step's last failure: the same product, with one more unit at risk."""
        ranks = (self.units + 1) * self._failed_share(1)
        return np.where(np.isclose(ranks, np.round(ranks), rtol=1e-11, atol=0), np.round(ranks), ranks)


@dataclass(frozen=True)
class Points:
    """The points of a probability plot. Those not `plotted` are suspensions and padding."""

    time: Floats
    failures: Floats
    rank: Floats
    probability: Floats
    cdf: Floats

    @property
    def plotted(self) -> Flags:
        return self.failures > 0


@quiet
def plotting_points(samples: Samples, positions: str = "bernard", ties: str = "each") -> Points:
    steps = steps_of(samples.one_by_one() if ties == "each" else samples)
    ranks = steps.ranks()
    # Turnbull may give a step a fraction of a unit, for which the formulas of whole ranks fall below zero.
    probability = np.maximum(POSITIONS[positions](ranks, steps.units), ranks / (2 * steps.units + 2))
    return Points(steps.time, steps.failures, ranks, probability, steps.cdf())


def steps_of(samples: Samples) -> Steps:
    failed = samples.exact.joined(samples.class_ends)
    everyone = failed.joined(samples.suspended, Ages(samples.entered.age, -samples.entered.count))
    starts = np.hstack([samples.exact.age, samples.class_starts, samples.suspended.age, samples.entered.age])
    order = np.argsort(np.where(everyone.count != 0, everyone.age, np.inf), axis=1, kind="stable")
    start, time, leaving = (
        np.take_along_axis(values, order, axis=1) for values in (starts, everyone.age, everyone.count)
    )
    if ((start[:, 1:] < time[:, :-1]) & (leaving[:, 1:] != 0)).any():
        return _turnbull_steps(samples)
    failures = np.where(order < failed.age.shape[1], leaving, 0)
    at_risk = np.cumsum(leaving[:, ::-1], axis=1)[:, ::-1]
    return Steps(start, time, failures, at_risk, leaving != 0, samples.units)


def _turnbull_steps(samples: Samples) -> Steps:
    if samples.entered.count.any():
        raise NoResultError(
            "Ranks cannot be had where intervals overlap other ages and entry is given too. "
            "Fit such data by maximum likelihood, or use one schedule of inspections for all ages."
        )
    start, time, mass = np.zeros((3, len(samples), samples.width))
    for row in range(len(samples)):
        one = select(samples, slice(row, row + 1))
        ends = one.exact.joined(one.class_ends, Ages(np.full_like(one.suspended.age, np.inf), one.suspended.count))
        starts, real = np.hstack([one.exact.age, one.class_starts, one.suspended.age]), ends.count > 0
        lefts, rights, masses = turnbull(starts[real], ends.age[real], ends.count[real])
        steps = (rights < np.inf) & (masses > 1e-9)
        start[row, : steps.sum()], time[row, : steps.sum()], mass[row, : steps.sum()] = np.array(
            [lefts, rights, masses]
        )[:, steps]
    surviving = 1 - np.cumsum(mass, axis=1) + mass
    return Steps(start, time, samples.units * mass, samples.units * surviving, mass > 0, samples.units)
