"""How a model spends its time in the long run, from which every measure and every line of money follows."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from xlreliab.arrays import Flags, Floats
from xlreliab.states.model import Model


@dataclass(frozen=True)
class Occupancy:
    model: Model
    shares: Floats
    """Of time, in each state."""
    lasting_rings: Floats
    """Per unit time, of each clock in a state that takes time."""

    @cached_property
    def rings(self) -> Floats:
        """Per unit time, of every clock."""
        model, rings = self.model, self.lasting_rings.copy()
        arrivals = np.zeros(len(model.states))
        for state in (*model.lasting, *model.instants) if model.instants else ():
            for number in model.own[state]:
                if state in model.instants:
                    rings[number] = arrivals[state] * model.chance(number)
                for target, share in model.clocks[number].branches.items():
                    arrivals[target] += rings[number] * share
        return rings

    @cached_property
    def flows(self) -> tuple[np.typing.NDArray[np.intp], np.typing.NDArray[np.intp], Floats]:
        """Sources, targets and moves per unit time, with instant states counted like any other."""
        branches = [
            (clock.state, target, rings * share)
            for clock, rings in zip(self.model.clocks, self.rings, strict=True)
            for target, share in clock.branches.items()
        ]
        sources, targets, rates = np.array(branches).reshape(-1, 3).T
        return sources.astype(np.intp), targets.astype(np.intp), rates

    def entries(self, into: Flags) -> float:
        """Moves per unit time into a set from outside it."""
        sources, targets, rates = self.flows
        return float(rates[~into[sources] & into[targets]].sum())

    def lasting_entries(self, into: Flags) -> float:
        """The same between states that take time: passing through an instant state is no outage."""
        moves = self.model.moves
        return float(
            sum(
                self.lasting_rings[clock] * share
                for source, clock, target, share in moves
                if into[target] and not into[source]
            )
        )
