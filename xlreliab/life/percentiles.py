"""Johnson laws from four percentiles, after Slifker and Shapiro (1980)."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from scipy import special

from xlreliab import laws
from xlreliab.arrays import Floats, quiet
from xlreliab.life.ranks import steps_of
from xlreliab.life.samples import Samples

NEARLY_ONE = 1e-3


@dataclass(frozen=True)
class Percentiles:
    """The ages at scores −3z, −z, z and 3z. They are NaN where the failures do not reach that far."""

    z: float
    middle: Floats
    """Halfway between the inner two."""
    p: Floats
    """The span of the inner two."""
    m: Floats
    """The span of the upper two, over p."""
    n: Floats
    """The span of the lower two, over p."""

    @classmethod
    @quiet
    def of(cls, samples: Samples, z: float) -> Self:
        steps = steps_of(samples)
        last_ranks = steps.ranks()
        before = np.hstack([np.zeros((len(samples), 1)), last_ranks[:, :-1]])
        first_ranks = before + (last_ranks - before) / np.maximum(steps.failures, 1)
        midpoints = (np.where(steps.start == -np.inf, 0, steps.start) + steps.time) / 2
        wanted = steps.units * special.ndtr(np.array([-3, -1, 1, 3]) * z) + 0.5
        ages = np.full((4, len(samples), 1), np.nan)
        for row, failed in enumerate(steps.failures > 0):
            if failed.any():
                ranks = np.c_[first_ranks[row, failed], last_ranks[row, failed]].ravel()
                ages[:, row, 0] = np.interp(wanted[row], ranks, midpoints[row, failed].repeat(2), np.nan, np.nan)
        lower, inner, upper = np.where(np.diff(ages, axis=0) > 0, np.diff(ages, axis=0), np.nan)
        return cls(z, (ages[1] + ages[2]) / 2, inner, upper / inner, lower / inner)

    @property
    def ratio(self) -> Floats:
        """mn / p²: below 1 for SB, above it for SU, and 1 for SL."""
        return self.m * self.n

    def families(self) -> np.typing.NDArray[np.str_]:
        """The family that each sample's ratio picks; empty text where it has no ratio."""
        level = np.abs(self.ratio - 1) <= NEARLY_ONE
        cases = (level & (np.abs(self.m - 1) <= NEARLY_ONE), level & (self.m > 1), self.ratio < 1, self.ratio >= 1)
        return np.select(cases, ("normal", "johnsonsl", "johnsonsb", "johnsonsu"), "")[:, 0]

    @quiet
    def law(self, family: str) -> laws.PaperLaw:
        """Its parameters are NaN where the percentiles belong to another family."""
        z, middle, p, m, n = self.z, self.middle, self.p, self.m, self.n
        values: tuple[Any, ...]
        if family == "johnsonsb":
            product, excess = (1 + 1 / m) * (1 + 1 / n), np.where(m * n < 1, 1 / (m * n) - 1, np.nan)
            delta = z / np.arccosh(np.sqrt(product) / 2)
            gamma = delta * np.arcsinh((1 / n - 1 / m) * np.sqrt(product - 4) / (2 * excess))
            width = p * np.sqrt((product - 2) ** 2 - 4) / excess
            values = gamma, delta, middle - width / 2 + p * (1 / n - 1 / m) / (2 * excess), width
        elif family == "johnsonsu":
            root = np.sqrt(m * n - 1)
            delta = 2 * z / np.arccosh((m + n) / 2)
            width = 2 * p * root / ((m + n - 2) * np.sqrt(m + n + 2))
            values = delta * np.arcsinh((n - m) / (2 * root)), delta, middle + p * (n - m) / (2 * (m + n - 2)), width
        elif family == "johnsonsl":
            delta = 2 * z / np.log(m)
            values = delta * np.log((m - 1) / (p * np.sqrt(m))), delta, middle - p / 2 * (m + 1) / (m - 1)
        else:
            values = middle, p / (2 * z)
        return laws.FAMILIES[family](*values)  # type: ignore[return-value]
