"""The law of the smallest extreme value: a Weibull's limit as its location runs to minus infinity."""

from dataclasses import dataclass

import numpy as np

from xlreliab.arrays import Reals
from xlreliab.laws.paper import LocationScaleLaw
from xlreliab.laws.standard import SmallestExtreme


@dataclass(frozen=True)
class Gumbel(LocationScaleLaw):
    family = "gumbel"
    standard = SmallestExtreme()

    def mean(self) -> Reals:
        return self.mu - np.euler_gamma * self.sigma

    def sd(self) -> Reals:
        return self.sigma * np.pi / np.sqrt(6)
