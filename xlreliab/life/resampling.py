"""Samples drawn from a law and observed as the real data were: with their entries, suspensions and classes."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from xlreliab import limits
from xlreliab.arrays import DEFAULT_SEED, Floats, quiet
from xlreliab.errors import NoResultError
from xlreliab.laws import Law
from xlreliab.life.data import LifeData
from xlreliab.life.estimators import WORK_ALLOWANCE, work_of
from xlreliab.life.recipe import Recipe
from xlreliab.life.samples import Ages, Samples

BATCH_UNITS = 2**18
TURNBULL_WORK = 5000
CERTAIN = 40.0  # a cumulative hazard that no unit outlives


@dataclass(frozen=True)
class Bootstrap:
    samples: int = 999
    seed: int = DEFAULT_SEED
    effort: float = 1

    def draw(self, data: LifeData, law: Law, refit: Recipe | None) -> Iterator[Samples]:
        """The samples, in batches. `refit` is what will be done to each, so that too much work is refused first."""
        limits.check_size(self.samples, limits.SAMPLES, "bootstrap samples")
        plan = _plan(data)
        running = ~data.failed
        expected = data.failures + float(data.count[running] @ _chance_of_failing(data, law)[running])
        units = len(data.count) + (0 if plan == "once" else expected)
        limits.check_size(units - len(data.count), limits.RANKED_FAILURES, "failures to draw one by one")
        width = units if plan == "exact" else 2 * data.samples.width
        work = units + (TURNBULL_WORK if plan == "once" else 0)
        if refit:
            # Samples of a fallback mostly fall back too, and truncated or once-inspected ones take more steps.
            hard = law.status == "fallback" or plan == "once" or bool(data.entry.any())
            work += work_of(refit, width) * (3 if hard else 1)
        limits.check_work(self.samples * work, WORK_ALLOWANCE, self.effort, f"Drawing {self.samples:,} samples")
        generator = np.random.default_rng(self.seed)
        size = max(2, int(BATCH_UNITS // units))
        for start in range(0, self.samples, size):
            draw = _inspected_once if plan == "once" else _followed
            yield draw(data, law, generator, min(size, self.samples - start))


def _plan(data: LifeData) -> str:
    """How failures were found: each as it came, on one schedule of inspections, or by one look at each unit."""
    if not data.grouped.any():
        return "exact"
    samples = data.samples
    starts, ends = samples.class_starts[0], samples.class_ends.age[0]
    if not data.lower[data.failed].any() and not data.entry.any():
        return "once"
    exact = data.lower[data.exact, None]
    if (starts[1:] >= ends[:-1]).all() and not ((exact > starts) & (exact < ends)).any():
        return "schedule"
    raise NoResultError(
        "The intervals overlap, so the plan of inspections is unknown and like samples cannot be drawn. "
        "Round their ends to one schedule of inspections."
    )


@quiet
def _chance_of_failing(data: LifeData, law: Law) -> Floats:
    """Between each row's entry and its age."""
    return np.nan_to_num(-np.expm1(_spent(data.entry, law) - _spent(data.lower, law)), nan=1.0)


def _spent(age: Floats, law: Law) -> Floats:
    return np.where(age > 0, law.cumhazard(age), 0)


def _inspected_once(data: LifeData, law: Law, generator: np.random.Generator, size: int) -> Samples:
    looked = np.where(data.failed, data.upper, data.lower)
    tally = Ages.tally(looked[looked > 0], data.count[looked > 0])
    ages = tally.age.repeat(size, axis=0)
    failed = generator.binomial(tally.count.astype(np.int64), law.cdf(ages)) * 1.0
    nobody = Ages(ages[:, :0], ages[:, :0])
    return Samples(nobody, Ages(ages, failed), np.full_like(ages, -np.inf), Ages(ages, tally.count - failed), nobody)


@quiet
def _followed(data: LifeData, law: Law, generator: np.random.Generator, size: int) -> Samples:
    """The conditional bootstrap (Davison and Hinkley, 1997, section 3.5).

    A suspended unit keeps its own stopping age. A failed one draws it from the Kaplan-Meier law of the suspensions.
    """
    failed, running = np.flatnonzero(data.failed), np.flatnonzero(~data.failed & (data.lower > 0))
    units = failed.repeat(data.count[failed].astype(int))
    lives = law.time_at_cumhazard(_spent(data.entry[units], law) + generator.exponential(size=(size, len(units))))
    stops = data.samples.suspended.age[0]
    still_running = np.zeros((size, len(stops)))
    if len(running):
        stop_index = _draw_stops(data, data.upper[units], generator, size)
        stopped = lives > np.r_[stops, np.inf][stop_index]
        np.add.at(still_running, (np.nonzero(stopped)[0], stop_index[stopped]), 1)
        # Suspended rows may hold millions of units, so only those that fail are drawn one by one.
        chance, counts = _chance_of_failing(data, law)[running], data.count[running].astype(np.int64)
        failing = generator.binomial(counts, chance, (size, len(running)))
        np.add.at(still_running.T, np.searchsorted(stops, data.lower[running]), (counts - failing).T)
        row = np.tile(np.arange(len(running)), size).repeat(failing.ravel())
        cumhazards = _spent(data.entry[running], law)[row] - np.log1p(-generator.random(len(row)) * chance[row])
        totals = failing.sum(axis=1, keepdims=True)
        more = np.full((size, totals.max()), np.inf)
        more[np.arange(totals.max()) < totals] = law.time_at_cumhazard(cumhazards)
        lives = np.hstack([np.where(stopped, np.inf, lives), more])
    exact, class_ends, class_starts = _as_recorded(data, np.sort(lives, axis=1))
    entered = Ages(*(values.repeat(size, axis=0) for values in (data.samples.entered.age, data.samples.entered.count)))
    return Samples(exact, class_ends, class_starts, Ages(np.tile(stops, (size, 1)), still_running), entered)


def _draw_stops(
    data: LifeData, reached: Floats, generator: np.random.Generator, size: int
) -> np.typing.NDArray[np.intp]:
    """For units watched up to these ages, the index of the suspension age at which they would have been stopped."""
    stops, stopped = data.samples.suspended.age[0], data.samples.suspended.count[0]

    def units_past(ages: Ages, side: str) -> Floats:
        order = np.argsort(ages.age[0])
        later = np.r_[np.cumsum(ages.count[0, order][::-1])[::-1], 0]
        return later[np.searchsorted(ages.age[0, order], stops, side)]  # type: ignore[call-overload]

    samples = data.samples
    watched = units_past(samples.exact.joined(samples.class_ends), "right") + units_past(samples.suspended, "left")
    watched -= units_past(samples.entered, "right")
    cumhazards = np.r_[0, np.cumsum(np.minimum(-np.log1p(-stopped / watched), CERTAIN))]
    targets = cumhazards[np.searchsorted(stops, reached)] + generator.exponential(size=(size, len(reached)))
    return np.searchsorted(cumhazards[1:], targets)


def _as_recorded(data: LifeData, lives: Floats) -> tuple[Ages, Ages, Floats]:
    """Rising lives, infinite for no failure, as exact ages and as classes with their starts."""
    if not data.grouped.any():
        return _packed(lives), _packed(lives[:, :0]), lives[:, :0]
    starts, ends = data.samples.class_starts[0], data.samples.class_ends.age[0]
    stops = data.samples.suspended.age[0]
    edges = np.unique(np.r_[-np.inf, starts, ends, stops[stops > ends[-1]]])
    # Past the last class, inspections go on at the same pace.
    pace = ends[-1] - max(starts[-1], 0)
    later = edges[-1] + pace * np.ceil((lives - edges[-1]) / pace)
    upper = np.where(lives > edges[-1], later, edges[np.minimum(np.searchsorted(edges, lives), len(edges) - 1)])
    seen = ~np.isin(upper, ends) & data.exact.any()
    classes = _packed(np.sort(np.where(seen, np.inf, upper), axis=1))
    lower = np.where(
        classes.age > edges[-1], classes.age - pace * (1 - 1e-12), edges[np.searchsorted(edges, classes.age) - 1]
    )
    return _packed(np.sort(np.where(seen, lives, np.inf), axis=1)), classes, lower


def _packed(ages: Floats) -> Ages:
    """Rising rows, with equal ages merged and infinite ones dropped."""
    real = np.isfinite(ages)
    place = np.cumsum(np.diff(ages, axis=1, prepend=-np.inf) > 0, axis=1) - 1
    width = place.max(where=real, initial=-1) + 1
    slots = (place + width * np.arange(len(ages))[:, None])[real]
    packed = np.ones(len(ages) * width)
    packed[slots] = ages[real]
    return Ages(
        packed.reshape(len(ages), width), np.bincount(slots, minlength=packed.size).reshape(len(ages), width) * 1.0
    )
