"""Johnson's families: gamma + delta × g(t) is standard normal, for a bounded, an unbounded and a logarithmic g."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from scipy import special

from xlreliab.arrays import Floats, Reals, quiet
from xlreliab.laws.paper import PaperLaw, log_of_positive
from xlreliab.laws.standard import Gaussian


@dataclass(frozen=True)
class Johnson(PaperLaw):
    gamma: float
    delta: float
    xi: float

    positive = ("delta", "lambda")
    slope_name = "delta"
    level_name = "gamma"
    standard = Gaussian()

    @property
    def pivot(self) -> float:
        return self.gamma

    def on_line(self, intercept: float, slope: float) -> Self:
        return replace(self, gamma=intercept + slope * self.gamma, delta=slope * self.delta)


@dataclass(frozen=True)
class JohnsonSB(Johnson):
    """Bounded: every life lies between `xi` and `xi` + `lambda`."""

    lambda_: float

    family = "johnsonsb"

    def score(self, t: Reals) -> Floats:
        return self.gamma + self.delta * (log_of_positive(t - self.xi) - log_of_positive(self.lambda_ - (t - self.xi)))

    def log_score_rate(self, t: Reals) -> Reals:
        return np.log(np.divide(self.delta, t - self.xi) * self.lambda_ / (self.lambda_ - (t - self.xi)))

    def time_at_score(self, z: Reals) -> Floats:
        return self.xi + self.lambda_ * special.expit((z - self.gamma) / self.delta)

    def stretched(self, factor: float) -> Self:
        return replace(self, xi=self.xi * factor, lambda_=self.lambda_ * factor)

    @quiet
    def mean(self) -> Reals:
        return self.xi + self.lambda_ * self._moments_of_share()[0]

    @quiet
    def sd(self) -> Reals:
        return self.lambda_ * self._moments_of_share()[1]

    def _moments_of_share(self) -> tuple[Floats, Floats]:
        """Mean and sd of (T − xi) / lambda, by the trapezoid rule, whose error here falls as exp(−2π² delta / step)."""
        gamma, delta = np.asarray(self.gamma)[..., None], np.asarray(self.delta)[..., None]
        sharpest = np.nanmin(delta, initial=1.0)
        reach = 9 + min(2 / sharpest, 25)
        z = np.arange(-reach, reach, max(0.6 * sharpest, 1e-4))
        weights = np.exp(-z * z / 2) / np.exp(-z * z / 2).sum()
        share = special.expit((z - gamma) / delta)
        mean = share @ weights
        return mean, np.sqrt((share - mean[..., None]) ** 2 @ weights)


@dataclass(frozen=True)
class JohnsonSU(Johnson):
    """Unbounded."""

    lambda_: float

    family = "johnsonsu"

    def score(self, t: Reals) -> Floats:
        return np.asarray(self.gamma + self.delta * np.arcsinh((t - self.xi) / self.lambda_))

    def log_score_rate(self, t: Reals) -> Reals:
        return np.log(self.delta / np.hypot(t - self.xi, self.lambda_))

    def time_at_score(self, z: Reals) -> Floats:
        return np.asarray(self.xi + self.lambda_ * np.sinh((z - self.gamma) / self.delta))

    def stretched(self, factor: float) -> Self:
        return replace(self, xi=self.xi * factor, lambda_=self.lambda_ * factor)

    @quiet
    def mean(self) -> Reals:
        return self.xi - self.lambda_ * np.exp(0.5 / np.square(self.delta)) * np.sinh(self.gamma / self.delta)

    @quiet
    def sd(self) -> Reals:
        spread = 1 / np.square(self.delta)
        skew = np.cosh(2 * self.gamma / self.delta)
        return self.lambda_ * np.sqrt(np.expm1(spread) * (np.exp(spread) * skew + 1) / 2)


@dataclass(frozen=True)
class JohnsonSL(Johnson):
    """A lognormal law that starts at `xi`."""

    family = "johnsonsl"

    def score(self, t: Reals) -> Floats:
        return self.gamma + self.delta * log_of_positive(t - self.xi)

    def log_score_rate(self, t: Reals) -> Reals:
        return np.log(np.divide(self.delta, t - self.xi))

    def time_at_score(self, z: Reals) -> Floats:
        return np.asarray(self.xi + np.exp((z - self.gamma) / self.delta))

    def stretched(self, factor: float) -> Self:
        return replace(self, gamma=self.gamma - self.delta * float(np.log(factor)), xi=self.xi * factor)

    @quiet
    def mean(self) -> Reals:
        return self.time_at_score(0.5 / self.delta)

    @quiet
    def sd(self) -> Reals:
        return np.exp((0.5 / self.delta - self.gamma) / self.delta) * np.sqrt(np.expm1(1 / np.square(self.delta)))
