"""The amount, rate, mean or probability at which profit meets a target."""

import functools
import itertools
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from xlreliab import limits
from xlreliab.errors import InputError, NoResultError, TooMuchWorkError
from xlreliab.profit.lines import Charge
from xlreliab.profit.rate import ProfitRate, signed_amount, total
from xlreliab.states import Estimate, LongRun, Settings, embedded, long_run
from xlreliab.states.occupancy import Occupancy
from xlreliab.states.periods import periods_of
from xlreliab.states.variables import Variable, find_variable, variable_names
from xlreliab.wording import folded, listed, quoted, unknown

SOLVES = 70  # about as many as a scan and its roots take
SIMULATIONS_ALLOWED = 7
ROUNDING = 1e-14


@dataclass(frozen=True)
class Cutoff:
    estimate: Estimate
    side: str
    """Whether profit is over the target `above` the cut-off or `below` it."""
    notes: tuple[str, ...] = ()


def cutoff(run: LongRun, charges: Sequence[Charge], solve_for: str, target: float = 0) -> Cutoff:
    own = [charge for charge in charges if folded(charge.source.name) == folded(solve_for)]
    if own:
        return _of_amount(
            run, own, [charge for charge in charges if folded(charge.source.name) != folded(solve_for)], target
        )
    variable = find_variable(run.model, solve_for)
    if variable is None:
        names = [*(charge.source.name for charge in charges), *variable_names(run.model)]
        raise InputError("solve_for: " + unknown("line, rate, mean or probability", solve_for, names))
    return _Search(run, charges, variable, target).nearest_root()


def _of_amount(run: LongRun, own: Sequence[Charge], others: Sequence[Charge], target: float) -> Cutoff:
    """Profit is linear in an amount, so one solve is enough."""
    rest = ProfitRate(run, others).profit().value
    for charge in own:
        charge.check_seen(run)

    def slope(occupancy: Occupancy) -> float:
        return total(own, lambda row: row.sign, occupancy)

    if abs(slope(run.occupancy)) <= 1e-12 * sum(abs(charge.quantity(run.occupancy)) for charge in own):
        name = quoted(own[0].source.name)
        raise NoResultError(f"In the long run {name} adds up to nothing, so profit is {rest:.6g} whatever its Amount.")
    estimate = run.estimate(lambda occupancy: (target - total(others, signed_amount, occupancy)) / slope(occupancy))
    notes = ("The cut-off is negative: the other lines decide the outcome at any positive Amount.",) * (
        estimate.value < 0
    )
    return Cutoff(estimate, "above" if slope(run.occupancy) > 0 else "below", notes)


class _Search:
    """A scan of the variable's whole range, then Brent's method wherever profit crosses the target."""

    def __init__(self, run: LongRun, charges: Sequence[Charge], variable: Variable, target: float) -> None:
        self.variable, self.target, self.charges = variable, target, charges
        self.simulated, settings = run.method == "simulation", run.settings
        what = f"Searching for the {variable.name}"
        if self.simulated:
            limits.check_work(SOLVES, SIMULATIONS_ALLOWED, settings.effort, what)
            settings = Settings(settings.seed)
        else:
            limits.check_work(
                SOLVES * embedded.work_of(periods_of(run.model)), embedded.WORK_ALLOWANCE, settings.effort, what
            )
        self.settings = settings
        ProfitRate(run, charges)
        self.excess: Callable[[float], float] = functools.cache(self._excess)

    def _rate(self, value: float) -> ProfitRate:
        return ProfitRate(long_run(self.variable.model_at(value), self.settings), self.charges)

    def _excess(self, value: float) -> float:
        """0 where it is only rounding, and NaN where the model has no answer, as where a simulation sees too little."""
        try:
            rate = self._rate(value)
            excess = rate.profit().value - self.target
            return excess if abs(excess) > ROUNDING * (abs(rate.revenue().value) + abs(rate.cost().value)) else 0.0
        except TooMuchWorkError:
            raise
        except NoResultError:
            return np.nan

    def nearest_root(self) -> Cutoff:
        from scipy.optimize import brentq  # off the path of a first fit

        scan = [float(value) for value in self.variable.scan if np.isfinite(self.excess(float(value)))]
        if not scan:
            self._rate(self.variable.present).profit()
        values = sorted({*scan, *([] if self.simulated else self._turning_points(scan))})
        signed = [value for value in values if self.excess(value)]
        brackets = [
            (low, high) for low, high in itertools.pairwise(signed) if (self.excess(low) > 0) != (self.excess(high) > 0)
        ]
        # A probability of exactly 0 or 1 may itself be the root.
        ends = (values[:2], values[-2:]) if len(values) > 1 and not self.variable.logarithmic else ()
        brackets += [(low, high) for low, high in ends if (self.excess(low) == 0) != (self.excess(high) == 0)]
        if not brackets:
            best = max(values, key=self.excess)
            state = "below" if self.excess(best) < 0 else "at or above"
            raise NoResultError(
                f"Profit stays {state} the target for every {self.variable.name} from {values[0]:.3g} to "
                f"{values[-1]:.3g}. "
                f"The best profit is {self.excess(best) + self.target:.6g}, at {best:.6g}."
            )
        tolerance = 1e-3 if self.simulated else 1e-13
        roots = {
            brentq(self.excess, *bracket, xtol=1e-300, rtol=tolerance, disp=False): bracket for bracket in brackets
        }
        root = min(roots, key=self.variable.distance)
        low, high = roots[root]
        slope = (self.excess(high) - self.excess(low)) / (high - low)
        notes = []
        if others := [f"{other:.6g}" for other in roots if other != root]:
            notes.append(f"Profit also meets the target at {listed(others)}.")
        if not self.simulated and abs(self.excess(root)) > 1e-6 * abs(slope) * (high - low):
            notes.append("Profit jumps past the target here, and never equals it.")
        estimate = Estimate(root, lambda: self._rate(root).profit().error / abs(slope) + tolerance * root)
        return Cutoff(estimate, "above" if slope > 0 else "below", tuple(notes))

    def _turning_points(self, scan: list[float]) -> list[float]:
        """Peaks below the target and troughs above it, which may cross it between two points of the scan."""
        from scipy.optimize import minimize_scalar

        found = []
        for before, value, after in zip(scan, scan[1:], scan[2:], strict=False):
            sense = np.sign(self.excess(value))
            if min(sense * self.excess(before), sense * self.excess(after)) > sense * self.excess(value) * (1 + 1e-9):
                options = {"xatol": 1e-6 * (after - before)}
                found.append(
                    float(
                        minimize_scalar(
                            lambda x, s: s * self.excess(x), bounds=(before, after), args=(sense,), options=options
                        ).x
                    )
                )
        return found
