"""Life data, estimators, bounds and tests of fit."""

from xlreliab.life.bounds import Bounds
from xlreliab.life.data import LifeData
from xlreliab.life.fitting import Fit, fit
from xlreliab.life.goodness import KsTest
from xlreliab.life.quantities import Interval, Quantity
from xlreliab.life.recipe import Recipe
from xlreliab.life.resampling import Bootstrap

__all__ = ["Bootstrap", "Bounds", "Fit", "Interval", "KsTest", "LifeData", "Quantity", "Recipe", "fit"]
