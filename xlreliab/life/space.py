"""The parameters that a straight line on probability paper does not settle, laid out in a unit box.

Every family is a line once its ends (or the gamma law's shape) are given. Along an axis for an end, 0 is next to the
data and 1 is far from them; the scale is logarithmic, and is set by the sample, so the unit of time cannot matter.
"""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from xlreliab import laws
from xlreliab.arrays import Floats, Reals
from xlreliab.life.recipe import Recipe
from xlreliab.life.samples import Samples

FARTHEST = 1e3  # spreads from the data; beyond it a law cannot be told from its limit
LEAST_SHAPE, GREATEST_SHAPE = 1e-3, 1e7  # of a gamma law


@dataclass(frozen=True)
class Space:
    """A recipe's search space, with a row for each sample."""

    recipe: Recipe
    first: Floats
    last: Floats
    spread: Floats

    @classmethod
    def of(cls, recipe: Recipe, samples: Samples) -> Self:
        return cls(recipe, samples.first_failure, samples.last_survival, samples.spread)

    @property
    def axes(self) -> tuple[str, ...]:
        law = self.recipe.law_type
        return tuple(name for name in self.recipe.free_names if name not in (law.slope_name, law.level_name))

    @property
    def free_level(self) -> bool:
        return self.recipe.law_type.level_name in self.recipe.free_names

    @property
    def free_slope(self) -> bool:
        return self.recipe.law_type.slope_name in self.recipe.free_names

    @property
    def has_ends(self) -> bool:
        """Whether the axes are ends of the support, which the data stop at 0."""
        return self.recipe.law_type in (laws.Weibull, laws.JohnsonSB, laws.JohnsonSL)

    def paper(self, x: Floats) -> laws.PaperLaw:
        """For each row, a law with the parameters at `x`, the fixed ones, and any line."""
        law = self.recipe.law_type
        values: dict[str, Any] = {name: 1.0 if name in law.positive else 0.0 for name in law.parameter_names()}
        values |= self.recipe.fixed
        values |= self._at(dict(zip(self.axes, x.T[:, :, None], strict=True)))
        return law(*values.values())

    def _at(self, x: dict[str, Floats]) -> dict[str, Reals]:
        law, fixed = self.recipe.law_type, self.recipe.fixed
        if not x:
            return {}
        if law is laws.Gamma:
            return {"shape": np.exp(_between(np.log(LEAST_SHAPE), np.log(GREATEST_SHAPE), x["shape"]))}
        if law is laws.JohnsonSU:
            reach = np.arcsinh(FARTHEST / 10) * (2 * x.get("xi", 0.5) - 1)
            width = self._gap(x.get("lambda", 0.5), self.spread / FARTHEST**2, self.spread * FARTHEST)
            both = {"xi": self.first + self.spread * (1 + np.sinh(reach)) / 2, "lambda": width}
            return {name: both[name] for name in x}
        if law is laws.Weibull:
            lowest = self.recipe.gamma_min
            gamma = self._start(x["gamma"], self.spread * FARTHEST if lowest is None else self.first - lowest)
            return {"gamma": gamma if lowest is None else np.where((x["gamma"] < 1) | np.isnan(gamma), gamma, lowest)}
        if "lambda" in fixed:
            return {"xi": self._start(x["xi"], (1 - 1e-9) * (fixed["lambda"] - (self.last - self.first)))}
        xi = self._start(x["xi"], self.spread * FARTHEST) if "xi" in x else fixed["xi"]
        if "lambda" not in x:
            return {"xi": xi}
        nearest = 1e-10 * np.maximum(np.abs(self.last), self.spread)
        return {"xi": xi, "lambda": self.last - xi + self._gap(x["lambda"], nearest, self.spread * FARTHEST)}

    def _start(self, x: Floats, farthest: Floats) -> Floats:
        # Any nearer, and the start of the support would round to the first failure.
        nearest = 1e-12 * np.maximum(np.abs(self.first), 1e-6 * self.spread)
        return self.first - self._gap(x, nearest, farthest)

    def _gap(self, x: Reals, nearest: Floats, farthest: Floats) -> Floats:
        """The steps in ln gap are finest around one spread, where profiles bend most."""
        low, high = (np.arcsinh(np.log(gap / self.spread) / 2) for gap in (nearest, farthest))
        return self.spread * np.exp(2 * np.sinh(_between(low, high, x)))


def _between(low: Reals, high: Reals, share: Reals) -> Reals:
    return low + (high - low) * share
