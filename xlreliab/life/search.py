"""The search over the parameters that a line does not settle: a grid, then a climb to each peak."""

import itertools
from dataclasses import dataclass

import numpy as np

from xlreliab.arrays import Flags, Floats, Indices, chunks, select
from xlreliab.laws import PaperLaw
from xlreliab.life.lines import Criterion, Lines
from xlreliab.life.space import Space

# Points along each axis, by the number of axes. Real data get a grid fine enough for the shallowest peak; a
# bootstrap's samples, and data of very many rows, whose profiles are steep, get the coarse one.
FINE_GRID = {1: 241, 2: 41}
COARSE_GRID = {1: 25, 2: 9}
FINE_GRID_TERMS = 3e5
PEAKS_CLIMBED = 3
MOST_STEPS = 60
NUDGE = 1e-4
LEVEL = 1e-7  # heights this close are one plateau
NEAR_EDGE = 0.02  # below it, rounding roughens a profile enough to fake a peak


@dataclass(frozen=True)
class Profile:
    """A criterion at its best line, as a function of the place in the box. It has a row for each sample."""

    criterion: Criterion
    space: Space

    def lines(self, x: Floats) -> Lines:
        return self.criterion.best_lines(self.space.paper(x), self.space.free_level, self.space.free_slope)

    def law(self, x: Floats) -> PaperLaw:
        return self.lines(x).law(self.space.paper(x))

    def values(self, rows: Indices, x: Floats) -> Floats:
        """For each of `rows`, at each of its places: `x` is rows × places × axes."""
        owners, places = rows.repeat(x.shape[1]), x.reshape(-1, x.shape[2])
        values = np.empty(len(owners))
        for part in chunks(len(owners), self.criterion.width):
            values[part] = select(self, owners[part]).lines(places[part]).value
        return np.where(np.isnan(values), -np.inf, values).reshape(x.shape[:2])

    def derivatives(self, rows: Indices, x: Floats, nudge: float = NUDGE) -> tuple[Floats, Floats]:
        """The gradient and the Hessian, by central differences that stay inside the box."""
        axes = x.shape[1]
        stencil = np.array(list(itertools.product((-1, 0, 1), repeat=axes)))
        values = self.values(rows, np.clip(x, nudge, 1 - nudge)[:, None] + nudge * stencil)
        values = values - values[:, [len(stencil) // 2]]
        along = (np.abs(stencil).sum(axis=1, keepdims=True) == 1) * stencil
        hessian = np.einsum("rp,pi,pj->rij", values, stencil, stencil) / 4
        hessian[:, range(axes), range(axes)] = values @ np.abs(along)
        return values @ along / (2 * nudge), hessian / nudge**2


@dataclass(frozen=True)
class Peaks:
    x: Floats
    found: Flags
    rises_far: Flags
    """The profile is still rising at the far end of the first axis."""


def highest_peaks(profile: Profile, near_counts: bool, far_counts: bool) -> Peaks:
    """Each sample's highest local maximum. One on the near or the far side of the box counts only if so asked."""
    samples, axes = len(profile.space.first), len(profile.space.axes)
    if not axes:
        return Peaks(np.zeros((samples, 0)), np.ones(samples, bool), np.zeros(samples, bool))
    fine = samples == 1 and profile.criterion.width * FINE_GRID[axes] ** axes <= FINE_GRID_TERMS * axes**3
    ticks = np.linspace(0, 1, (FINE_GRID if fine else COARSE_GRID)[axes])
    grid = np.array(list(itertools.product(ticks, repeat=axes)))
    values = profile.values(np.arange(samples), np.broadcast_to(grid, (samples, *grid.shape)))

    def counts(x: Floats) -> Flags:
        return np.all((near_counts | (x > NEAR_EDGE)) & (far_counts | (x < 1)), axis=1)

    # A peak within the last cell shows on the grid as a rise to the far side, so climbs start from there too.
    starts = _local_maxima(values.reshape(samples, *[len(ticks)] * axes)) & (near_counts | (grid > 0).all(axis=1))
    ranked = np.argsort(np.where(starts, -values, np.inf), axis=1, kind="stable")[:, :PEAKS_CLIMBED]
    rows, slots = np.nonzero(np.take_along_axis(starts, ranked, axis=1))
    places = ranked[rows, slots]
    x, heights = _climb(profile, rows, grid[places], values[rows, places], reach=max(ticks[1], 0.03))
    x = _off_plateaus(profile, rows, x, heights)
    tops, top_heights = np.full((*ranked.shape, axes), 0.5), np.full(ranked.shape, -np.inf)
    tops[rows, slots], top_heights[rows, slots] = x, np.where(counts(x), heights, -np.inf)
    best = top_heights.argmax(axis=1)
    return Peaks(tops[np.arange(samples), best], np.isfinite(top_heights.max(axis=1)), values[:, -1] > values[:, -2])


def _local_maxima(values: Floats) -> Flags:
    axes, size = values.ndim - 1, values.shape[1]
    padded = np.pad(values, [(0, 0)] + [(1, 1)] * axes, constant_values=-np.inf)
    highest = np.isfinite(values)
    for shift in itertools.product(range(3), repeat=axes):
        highest &= values >= padded[(slice(None), *(slice(start, start + size) for start in shift))]
    return highest.reshape(len(values), -1)


def _climb(profile: Profile, rows: Indices, x: Floats, heights: Floats, reach: float) -> tuple[Floats, Floats]:
    """Newton's method within a trust region, and within the box."""
    going, radius = np.arange(len(rows)), np.full(len(rows), reach)
    for _ in range(MOST_STEPS):
        here = x[going]
        gradient, hessian = profile.derivatives(rows[going], here)
        # A climb that reaches places with no best line has found a cliff, and no peak.
        sound = np.isfinite(hessian).all(axis=(1, 2))
        heights[going[~sound]] = -np.inf
        going, here, gradient, hessian = going[sound], here[sound], gradient[sound], hessian[sound]
        if not len(going):
            break
        free = ~(((here <= 0) & (gradient < 0)) | ((here >= 1) & (gradient > 0)))
        curvatures, directions = np.linalg.eigh(hessian * free[:, :, None] * free[:, None, :])
        along = np.einsum("rij,ri->rj", directions, gradient * free) / np.maximum(np.abs(curvatures), 1e-12)
        step = np.einsum("rij,rj->ri", directions, along)
        length = np.minimum(np.abs(step).max(axis=1), radius[going])
        trial = np.clip(here + step * np.nan_to_num(length / np.abs(step).max(axis=1))[:, None], 0, 1)
        trial_heights = profile.values(rows[going], trial[:, None])[:, 0]
        # The last step is too short to show in the heights, and still gains digits.
        better = (trial_heights > heights[going]) | ((length < NUDGE / 10) & (length < radius[going]))
        x[going[better]], heights[going[better]] = trial[better], trial_heights[better]
        radius[going] = np.where(better, np.minimum(2 * radius[going], reach), length / 4)
        going = going[length >= NUDGE / 10]
    heights[going] = -np.inf
    return x, heights


def _off_plateaus(profile: Profile, rows: Indices, x: Floats, heights: Floats) -> Floats:
    """Where a profile levels out towards a side of the box, a climb stops anywhere. Its true end is that side."""
    for axis, side in itertools.product(range(x.shape[1]), (0, 1)):
        pushed = np.where(np.arange(x.shape[1]) == axis, side, x)
        level = np.abs(profile.values(rows, pushed[:, None]) - heights[:, None]) < LEVEL
        x = np.where(level, pushed, x)
    return x
