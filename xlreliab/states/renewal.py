"""Probabilities over time in a regenerative model, from its renewal equation.

The equation is solved in the Laplace domain and turned back by a damped FFT. Continuous times are spread onto a grid
with hat functions, which keep mass and mean. Fixed times are not spread: they enter as exact delays, and the jumps
that chains of them make are taken out of the transform and added back exactly. The grid is halved until Richardson's
extrapolation settles.
"""

import heapq
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlreliab.arrays import Floats, chunks, quiet
from xlreliab.states import graphs
from xlreliab.states.markov import evolve
from xlreliab.states.model import Model
from xlreliab.states.periods import Period, periods_of, start_of

Complexes = NDArray[np.complex128]

TARGET_ERROR = 1e-7
WORST_ERROR = 1e-4
WINDOW = 4  # horizons in one period of the Fourier series
DAMPING = 22  # over that period, so that what wraps round is exp(−22) of its size
FEWEST_POINTS = 2**10
MOST_POINTS = 2**19
WORK_ALLOWANCE = 4e7  # points × states², with a factor for the solve in large models
MOST_JUMPS = 100_000


class UnresolvedError(Exception):
    """No grid that can be afforded is fine enough."""


@dataclass(frozen=True)
class _Atom:
    """A timer ringing at a fixed time: from each state at the period's start, the chance of it in each state."""

    time: float
    states: list[int]
    chances: Floats
    landings: Floats


class RenewalSolver:
    def __init__(self, model: Model, effort: float) -> None:
        self.model, self.periods, self.start = model, periods_of(model), start_of(model)
        size = len(model.states)
        parts = max((len(timer.law.components) for period in self.periods for timer in period.timers), default=1)
        self.most_points = min(MOST_POINTS * effort / parts, WORK_ALLOWANCE * effort / (size**2 * (1 + size / 100)))
        if self.most_points < 8 * FEWEST_POINTS or not all(period.running.all() for period in self.periods):
            raise UnresolvedError
        self.atoms = [atom for period in self.periods for atom in _atoms(period)]

    @quiet
    def solve(self, times: Floats) -> tuple[Floats, Floats]:
        """At rising times: each state's probability and then the mean availability; and the error of each row."""
        values, errors = np.zeros((len(times), len(self.start) + 1)), np.zeros(len(times))
        pending = np.flatnonzero(times > 0)
        while len(pending):
            # A grid serves the times that lie well clear of the kink at 0. The earlier ones get a finer one.
            band = pending[times[pending] >= times[pending[-1]] / 64]
            values[band], errors[band] = self._refined(times[band])
            pending = pending[: -len(band)]
        return values + self._jumps(times), errors

    def _refined(self, times: Floats) -> tuple[Floats, Floats]:
        points = FEWEST_POINTS * (1 if times[0] > times[-1] / 4 else 4)
        while 8 * points <= self.most_points and self._blurs_a_rhythm(WINDOW * times[-1] / points / 2, times):
            points *= 2
        levels: list[Floats] = []
        errors = np.full(len(times), np.inf)
        while points <= self.most_points and errors.max() > TARGET_ERROR:
            levels.append(self._continuous_part(times, points))
            if len(levels) >= 4:
                # The error is of order h at a kink and h² elsewhere, and this removes both.
                earlier, best = (
                    (8 * fine - 6 * middle + coarse) / 3 for coarse, middle, fine in (levels[-4:-1], levels[-3:])
                )
                errors = np.abs(best - earlier).max(axis=1) + 2 * np.exp(-DAMPING)
            points *= 2
        if not errors.max() <= WORST_ERROR:
            raise UnresolvedError
        return best, errors

    def _blurs_a_rhythm(self, step: float, times: Floats) -> bool:
        """Whether a cycle of sharp times keeps its beat until `times`, where this grid would wipe it out unseen."""
        model, blurred = self.model, np.cbrt(step**2 * times[-1])
        laws = {clock: model.clocks[clock].law for _, clock, _, _ in model.moves}
        moments = {clock: (float(law.mean()), float(law.sd())) for clock, law in laws.items() if law}
        moves = [move for move in model.moves if moments[move[1]][0] < blurred]
        while moves:
            labels = graphs.components(
                [(source, target) for source, _, target, _ in moves], len(self.start), strong=True
            )
            cycling = [move for move in moves if labels[move[0]] == labels[move[2]]]
            longest = sum(moments[clock][0] for clock in {move[1] for move in cycling})
            sharp = [move for move in cycling if moments[move[1]][1] ** 2 * times[0] < longest**3]
            if len(sharp) == len(moves):
                return True
            moves = sharp
        return False

    def _continuous_part(self, times: Floats, points: int) -> Floats:
        from scipy import ndimage

        window, size = WINDOW * times[-1], len(self.start)
        frequency = np.arange(points // 2 + 1)
        s = (DAMPING + 2j * np.pi * frequency) / window
        spread = [_spread_timers(period, window / points, points) for period in self.periods]
        transform = np.empty((len(s), size + 1), complex)
        for part in chunks(len(s), size**2 // 8):
            transform[part, :size] = self._transform(s[part], [[timer[part] for timer in timers] for timers in spread])
        transform[:, size] = transform[:, :size] @ self.model.available / s
        # A smooth cut-off keeps the ringing from each kink within a few steps of it.
        transform *= np.exp(-36 * (frequency / frequency[-1]) ** 8)[:, None]
        places = [times / window * 2 * points]
        series = (np.fft.irfft(column, 2 * points, norm="forward")[: points // 2 + 64] for column in transform.T)
        values = np.array([ndimage.map_coordinates(column, places, order=5, mode="mirror") for column in series]).T
        values[:, size] /= times
        return values * (np.exp(DAMPING * times / window) / window)[:, None]

    def _transform(self, s: Complexes, spread: list[list[Complexes]]) -> Complexes:
        """Of each state's probability, less its jumps."""
        size = len(self.start)
        kernel, ended = np.zeros((2, len(s), size, size), complex)
        for atom in self.atoms:
            delayed = np.exp(-s * atom.time)[:, None, None]
            kernel[:, atom.states] += delayed * (atom.chances @ atom.landings)
            ended[_block(atom.states)] += delayed * atom.chances
        local = np.eye(size) - ended
        jumps = self._renewed(kernel, local) if self.atoms else self.start
        for period, timers in zip(self.periods, spread, strict=True):
            block = _block(period.states)
            generator = period.rates - np.diag(period.rates.sum(axis=1) + period.exits.sum(axis=1))
            shifted = s[:, None, None] * np.eye(len(generator)) - generator
            staying = (local[block] - sum(timers)) @ (1 / shifted if len(generator) == 1 else np.linalg.inv(shifted))
            local[block] = staying
            kernel[:, period.states] += np.tensordot(staying, period.exits, 1)
            for timer, rings in zip(period.timers, timers, strict=True):
                kernel[:, period.states] += np.tensordot(rings, timer.landings, 1)
        return self._renewed(kernel, local) - jumps / s[:, None]

    def _renewed(self, kernel: Complexes, local: Floats | Complexes) -> Complexes:
        renewals = np.linalg.solve(np.eye(len(self.start)) - kernel.mT, self.start[None, :, None])
        return np.einsum("fi,fij->fj", renewals[..., 0], local)

    def _jumps(self, times: Floats) -> Floats:
        """The steps that chains of fixed times make, just after each time, and their part in the mean availability."""
        last, size = times[-1] * (1 + 1e-12), len(self.start)
        due, arriving, moments, changes = [0.0], {0.0: self.start.copy()}, [0.0], [self.start]
        while due:
            now = heapq.heappop(due)
            renewed = arriving.pop(now)
            for atom in self.atoms:
                rings, then = renewed[atom.states] @ atom.chances, float(f"{now + atom.time:.14g}")
                if then <= last and rings.sum() > 1e-14:
                    if then not in arriving:
                        heapq.heappush(due, then)
                    change = rings @ atom.landings
                    arriving[then] = arriving.get(then, 0) + change
                    change[atom.states] -= rings
                    moments.append(then)
                    changes.append(change)
            if len(moments) > MOST_JUMPS:
                raise UnresolvedError
        order = np.argsort(moments, kind="stable")
        when, levels = np.array(moments)[order], np.cumsum(np.reshape(changes, (-1, size))[order], axis=0)
        up = levels @ self.model.available
        place = np.searchsorted(when, times * (1 + 1e-12), "right") - 1
        total = np.r_[0, np.cumsum(up[:-1] * np.diff(when))][place] + up[place] * (times - when[place])
        return np.c_[levels[place], np.where(times > 0, total / times, up[0])]


def _block(states: list[int]) -> Any:
    """The index of these states' rows and columns, at every frequency."""
    return (slice(None), *np.ix_(states, states))


def _atoms(period: Period) -> list[_Atom]:
    atoms = []
    for place, timer in enumerate(period.timers):
        if timer.law.atoms:
            times, weights = period.ring_times(place, np.zeros(0), 10)
            states, _ = evolve(period.rates, period.exits.sum(axis=1), np.array(timer.law.atoms))
            for time, state in zip(timer.law.atoms, states, strict=True):
                atoms.append(_Atom(time, period.states, weights[times == time].sum() * state, timer.landings))
    return atoms


def _spread_timers(period: Period, step: float, points: int) -> list[Complexes]:
    """For each timer, the transform of its ringing at times that are not fixed: frequencies × states × states."""
    cells = points // WINDOW * 5 // 4  # what happens well after the horizon cannot reach back to it
    leak, transforms = period.exits.sum(axis=1), []
    for place, timer in enumerate(period.timers):
        times, weights = period.ring_times(place, step * np.arange(cells + 1), 6)
        kept = (times < cells * step) & ~np.isin(times, timer.law.atoms)
        cell, past = np.divmod(times[kept] / step, 1)
        weights = weights[kept] * (np.exp(-leak[0] * times[kept]) if len(leak) == 1 else 1)
        spread = np.bincount(np.r_[cell, cell + 1].astype(int), np.r_[weights * (1 - past), weights * past], 1)
        masses = (spread * np.exp(-DAMPING * np.arange(len(spread)) / points))[:, None, None]
        if len(leak) > 1:
            masses = masses * _powers(evolve(period.rates, leak, np.array([step]))[0][0], len(masses))
        transforms.append(np.fft.rfft(masses, points, axis=0))
    return transforms


def _powers(matrix: Floats, count: int) -> Floats:
    powers = np.eye(len(matrix))[None]
    while len(powers) < count:
        powers = np.concatenate([powers, powers @ (powers[-1] @ matrix)])
    return powers[:count]
