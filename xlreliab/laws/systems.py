"""The laws of systems of independent parts."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from xlreliab.arrays import Floats, Reals, log_complement, quiet
from xlreliab.errors import InputError
from xlreliab.laws.base import Law


@dataclass(frozen=True)
class System(Law):
    parts: tuple[Law, ...]

    def __post_init__(self) -> None:
        if not self.parts:
            raise InputError(f"A {self.family} law needs at least one law inside it.")

    @property
    def parameters(self) -> dict[str, float]:
        return {}

    @property
    def atoms(self) -> tuple[float, ...]:
        return tuple(sorted({atom for part in self.parts for atom in part.atoms}))

    @property
    def components(self) -> tuple[Law, ...]:
        return tuple(component for part in self.parts for component in part.components)

    @property
    def status(self) -> str:
        return "ok" if all(part.status == "ok" for part in self.parts) else "weak"

    def stretched(self, factor: float) -> Self:
        return replace(self, parts=tuple(part.stretched(factor) for part in self.parts))

    @quiet
    def time_at_cumhazard(self, cumhazard: Reals) -> Floats:
        """Bisection over the floats in their own order, which lands exactly on an atom."""
        target = np.maximum(cumhazard, 5e-324)
        low, high = (np.full(np.shape(cumhazard), _ordered(np.array(end).view(np.int64))) for end in (-np.inf, np.inf))
        for _ in range(64):
            middle = (low >> 1) + (high >> 1) + (low & high & 1)
            reached = -self.log_reliability(_ordered(middle).view(np.float64)) >= target
            low, high = np.where(reached, low, middle), np.where(reached, middle, high)
        return np.where(np.isnan(target), np.nan, _ordered(high).view(np.float64))


def _ordered(bits: np.typing.NDArray[np.int64]) -> np.typing.NDArray[np.int64]:
    """Turn the bits of floats into integers in the same order, and back again."""
    return np.asarray(bits ^ ((bits >> 63) & np.iinfo(np.int64).max))


@dataclass(frozen=True)
class Series(System):
    """Fails with the first of its parts."""

    family = "series"

    @property
    def constant_rate(self) -> float | None:
        rates = [rate for part in self.parts if (rate := part.constant_rate)]
        return sum(rates) if len(rates) == len(self.parts) else None

    def log_reliability(self, t: Reals) -> Floats:
        return np.asarray(sum(part.log_reliability(t) for part in self.parts))

    def log_hazard(self, t: Reals) -> Floats:
        return np.logaddexp.reduce([part.log_hazard(t) for part in self.parts])

    def log_pdf(self, t: Reals) -> Floats:
        survived = self.log_reliability(t)
        on_atom = np.isin(t, self.atoms) & (self.log_reliability(np.nextafter(t, -np.inf)) > -np.inf)
        return np.where(on_atom, np.inf, np.where(survived == -np.inf, -np.inf, self.log_hazard(t) + survived))


@dataclass(frozen=True)
class Parallel(System):
    """Works while at least `needed` of its parts do."""

    needed: int = 1

    family = "parallel"

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.needed not in range(1, len(self.parts) + 1):
            raise InputError(f"needed must be a whole number from 1 to {len(self.parts)}, and it is {self.needed:g}.")

    @property
    def parameters(self) -> dict[str, float]:
        return {"needed": self.needed}

    def _log_counts(self, t: Reals, with_density: bool = False) -> tuple[Floats, Floats]:
        """By number of working parts: ln of its probability, and ln of the density of one more failing just then."""
        counts = np.full((len(self.parts) + 1, *np.shape(t)), -np.inf)
        counts[0] = 0
        failing = np.full_like(counts, -np.inf)
        for part in self.parts:
            works = part.log_reliability(t)
            failed = log_complement(works)
            if with_density:
                failing = np.logaddexp(failing + failed, np.roll(failing, 1, axis=0) + works)
                failing = np.logaddexp(failing, np.where(counts == -np.inf, -np.inf, counts + part.log_pdf(t)))
            counts = np.logaddexp(counts + failed, np.roll(counts, 1, axis=0) + works)
        return counts, failing

    def log_reliability(self, t: Reals) -> Floats:
        counts, _ = self._log_counts(t)
        failed, works = (np.logaddexp.reduce(part) for part in np.split(counts, [int(self.needed)]))
        return np.where(failed < works, log_complement(failed), works)

    def log_pdf(self, t: Reals) -> Floats:
        return self._log_counts(t, with_density=True)[1][int(self.needed) - 1]
