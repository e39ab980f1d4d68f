"""Life data, checked once."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from xlreliab import limits
from xlreliab.arrays import Flags, Floats
from xlreliab.errors import InputError
from xlreliab.life.samples import Ages, Samples

LARGEST_AGE = 1e100
LARGEST_COUNT = 1e15


@dataclass(frozen=True, eq=False)
class LifeData:
    """Rows of units, sorted and merged so that neither their order nor their repetition can matter.

    A unit failed at `lower` where `upper` equals it, was still running at `lower` where `upper` is infinite, and
    otherwise failed between the two. It was watched from age `entry`.
    """

    lower: Floats
    upper: Floats
    count: Floats
    entry: Floats

    @classmethod
    def of(
        cls,
        lower: ArrayLike,
        upper: ArrayLike | None = None,
        count: ArrayLike = 1,
        entry: ArrayLike = 0,
        row_numbers: ArrayLike | None = None,
    ) -> Self:
        """Check the rows and build the data. With no `upper`, every row is a failure."""
        given = (lower, lower if upper is None else upper, count, entry)
        columns = np.array(np.broadcast_arrays(*(np.atleast_1d(np.asarray(column, dtype=float)) for column in given)))
        limits.check_size(columns.shape[1], limits.DATA_ROWS, "rows of data")
        _check(columns, np.arange(1, columns.shape[1] + 1) if row_numbers is None else np.asarray(row_numbers))
        columns = columns[:, columns[2] > 0]
        if not columns.size:
            raise InputError("times holds no data. Give it the ages at failure or suspension, as numbers.")
        columns = columns[:, np.lexsort(columns[[3, 1, 0]])]
        keys = columns[[0, 1, 3]]
        starts = np.flatnonzero(np.r_[True, (keys[:, 1:] != keys[:, :-1]).any(axis=0)])
        return cls(keys[0, starts], keys[1, starts], np.add.reduceat(columns[2], starts), keys[2, starts])

    @property
    def failed(self) -> Flags:
        return self.upper < np.inf

    @property
    def exact(self) -> Flags:
        return self.upper == self.lower

    @property
    def grouped(self) -> Flags:
        return self.failed & ~self.exact

    @property
    def units(self) -> float:
        return float(self.count.sum())

    @property
    def failures(self) -> float:
        return float(self.count[self.failed].sum())

    @property
    def suspensions(self) -> float:
        return self.units - self.failures

    @property
    def complete(self) -> bool:
        """Every unit was watched from new to a failure at a known age."""
        return bool(self.exact.all() and not self.entry.any())

    @cached_property
    def samples(self) -> Samples:
        """The data as a batch of one."""
        # Entered at 0 or suspended at 0 says nothing, even of a law that reaches below zero.
        running, late = ~self.failed & (self.lower > 0), self.entry > 0
        grouped = self.grouped
        classes, class_of = np.unique(np.c_[self.lower[grouped], self.upper[grouped]], axis=0, return_inverse=True)
        return Samples(
            exact=Ages.tally(self.lower[self.exact], self.count[self.exact]),
            class_ends=Ages(classes[None, :, 1], np.bincount(class_of.ravel(), self.count[grouped])[None] * 1.0),
            class_starts=np.where(classes[None, :, 0] > 0, classes[None, :, 0], -np.inf),
            suspended=Ages.tally(self.lower[running], self.count[running]),
            entered=Ages.tally(self.entry[late], self.count[late]),
        )


def _check(columns: Floats, row_numbers: Floats) -> None:
    lower, upper, count, entry = columns
    largest = np.where(upper == np.inf, lower, upper)
    rules = (
        ("times", ~(lower >= 0), "the age is {lower:.12g}. An age cannot be negative: correct it or clear the row"),
        (
            "times",
            ~(upper >= lower),
            "the upper end {upper:.12g} is below the lower end {lower:.12g}. "
            "Two columns are the ends of intervals: swap them, or select one",
        ),
        ("times", upper == 0, "a failure at age 0 fits no life law. Give its real age, or clear the row"),
        (
            "times",
            (largest > LARGEST_AGE) | ((largest > 0) & (largest < 1 / LARGEST_AGE)),
            "the age {largest:.12g} is too extreme to compute with. Change the unit of time",
        ),
        (
            "counts",
            ~((count >= 0) & (count <= LARGEST_COUNT) & (count == np.round(count))),
            "{count:.12g} is not a number of units. Give a whole number from 0 to 1e15",
        ),
        (
            "entry",
            ~(entry >= 0),
            "the age is {entry:.12g}. An age cannot be negative: use 0 for a unit watched from new",
        ),
        (
            "entry",
            (entry > lower) | (entry == upper),
            "observation began at {entry:.12g}, which is not before the age {lower:.12g}. Correct one of the two",
        ),
    )
    for argument, broken, message in rules:
        if broken.any():
            row = broken.argmax()
            found = {"lower": lower, "upper": upper, "count": count, "entry": entry, "largest": largest}
            problem = message.format(**{name: values[row] for name, values in found.items()})
            raise InputError(f"{argument}, row {row_numbers[row]}: {problem}.")
