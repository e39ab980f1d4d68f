"""Availability and reliability over time."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from xlreliab import limits
from xlreliab.arrays import Flags, Floats, chunks, quiet
from xlreliab.states.markov import evolve
from xlreliab.states.model import Model
from xlreliab.states.periods import classify, periods_of, start_of
from xlreliab.states.renewal import RenewalSolver, UnresolvedError
from xlreliab.states.sampled import sample_over_time
from xlreliab.states.simulator import FEWEST_OCCURRENCES, Settings

MATRIX_WORK_ALLOWANCE = 4e9  # times × states³
MARKOV_ERROR = 1e-13


@dataclass(frozen=True)
class Transient:
    """A row for each time. For reliability, take the model until its first failure."""

    method: str
    probabilities: Floats
    mean_availability: Floats
    errors: Floats
    """Of availability, or of any one state. A standard error where simulated."""
    resolution: Floats
    """The smallest probability that can be told from zero."""
    possible: Flags
    """By state: false where the probability is surely zero."""

    def probability(self, states: Flags) -> Floats:
        """NaN where it is too small to be told from zero."""
        total = self.probabilities[:, states & self.possible].sum(axis=1).clip(0, 1)
        return np.where((total < self.resolution) & (states & self.possible).any(), np.nan, total)


@quiet
def transient(model: Model, times: Floats, settings: Settings) -> Transient:
    limits.check_size(len(times), limits.TIMES, "values of t")
    rising, place = np.unique(times, return_inverse=True)
    method, values, errors, resolution = _solve(model, rising, settings)
    start = start_of(model)
    values[rising == 0], errors[rising == 0], resolution[rising == 0] = np.r_[start, start @ model.available], 0, 0
    possible = np.isin(np.arange(len(start)), model.lasting)
    return Transient(
        method, values[place, :-1], values[place, -1].clip(0, 1), errors[place], resolution[place], possible
    )


def _solve(model: Model, times: Floats, settings: Settings) -> tuple[str, Floats, Floats, Floats]:
    method = classify(model)
    if method == "markov":
        return method, _markov(model, times, settings.effort), np.full(len(times), MARKOV_ERROR), np.zeros(len(times))
    if method != "simulation":
        with suppress(UnresolvedError):
            values, errors = RenewalSolver(model, settings.effort).solve(times)
            # The error is absolute, so a probability below it is noise, and is given as 0.
            return method, np.where(np.abs(values) < errors[:, None], 0, values), errors, np.zeros(len(times))
    shares, available, count = sample_over_time(model, times, settings)
    up = shares @ model.available
    errors = np.sqrt(np.maximum(up * (1 - up), 1 / count) / count)
    return "simulation", np.c_[shares, available / times], errors, np.full(len(times), FEWEST_OCCURRENCES / count)


def _markov(model: Model, times: Floats, effort: float) -> Floats:
    size = len(model.states)
    limits.check_work(len(times) * size**3, MATRIX_WORK_ALLOWANCE, effort, "Following this model over time")
    rates, start = np.zeros((size, size)), start_of(model)
    for period in periods_of(model):
        rates[period.states] = period.exits
    values = np.empty((len(times), size + 1))
    for part in chunks(len(times), size**2 // 16):
        state, spent = evolve(rates, np.zeros(size), times[part])
        values[part] = np.c_[start @ state, start @ spent @ model.available / times[part]]
    return values
