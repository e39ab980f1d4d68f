"""A seeded simulator for any model: the only way for those that never regenerate, and a check on the others."""

import itertools
import math
from bisect import bisect
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from xlreliab.arrays import DEFAULT_SEED, Floats, quiet
from xlreliab.laws import Law
from xlreliab.states.model import Model

EVENTS = 1_000_000
FEWEST_OCCURRENCES = 100
TIE = 1 - 1e-12  # fixed times that add up to the same moment may differ by rounding

Step = tuple[int, float, int]
"""A state, the time spent in it, and the clock that ended it. In a state with no way out: infinity and −1."""


@dataclass(frozen=True)
class Settings:
    seed: int = DEFAULT_SEED
    effort: float = 1

    @property
    def events(self) -> int:
        return int(EVENTS * self.effort)


class _Lottery:
    def __init__(self, weights: Mapping[int, float]) -> None:
        self.prizes, self.total = list(weights), sum(weights.values())
        self.limits = [running / self.total for running in itertools.accumulate(weights.values())][:-1]


class Simulator:
    def __init__(self, model: Model, seed: int) -> None:
        self.model = model
        # Each event has a stream of its own, so that changing one law leaves the others' draws as they were.
        keys = list(dict.fromkeys(clock.key for clock in model.clocks))
        uniform, exponential, *rest = np.random.default_rng(seed).spawn(len(keys) + 2)
        generators = dict(zip(keys, rest, strict=True))
        self._uniform, self._exponential = _stream(uniform.random), _stream(exponential.standard_exponential)
        streams: dict[tuple[str, Law], Callable[[], float]] = {}

        def draws(key: str, law: Law) -> Callable[[], float]:
            if (key, law) not in streams:
                streams[key, law] = _stream(
                    quiet(lambda size: law.time_at_cumhazard(generators[key].exponential(size=size)))
                )
            return streams[key, law]

        clocks = model.clocks
        self._outcomes = {
            number: _Lottery(model.mix({number: 1})) for state in model.lasting for number in model.own[state]
        }
        self._kernel_draws = {
            n: draws(clocks[n].key, law) for n in self._outcomes if clocks[n].chance and (law := clocks[n].law)
        }
        self._plans = {}
        for state in model.lasting:
            own = model.own[state]
            timed = [(clocks[number].key, number) for number in own if clocks[number].key in model.memories[state]]
            chances = {number: weight for number in own if (weight := clocks[number].rate or clocks[number].chance)}
            listed = [(key, draws(key, law)) for key, law in model.memories[state].items()]
            self._plans[state] = (listed, timed, _Lottery(chances), bool(own) and own[0] in self._kernel_draws)

    def steps(self) -> Iterator[Step]:
        """One history from the start, with every clock new."""
        uniform, exponential, plans, outcomes = self._uniform, self._exponential, self._plans, self._outcomes
        start = _Lottery(self.model.landing(self.model.start))
        state = start.prizes[bisect(start.limits, uniform())]
        left: dict[str, float] = {}
        while True:
            listed, timed, lottery, kernel = plans[state]
            left = {key: left[key] if key in left else draw() for key, draw in listed}
            stay = exponential() / lottery.total if lottery.total and not kernel else math.inf
            rang, spent = -1, ""
            for key, number in timed:
                if left[key] < stay * TIE:
                    stay, rang, spent = left[key], number, key
            if rang < 0:
                if not lottery.total:
                    yield state, math.inf, -1
                    return
                rang = lottery.prizes[bisect(lottery.limits, uniform())]
                if kernel:
                    stay = self._kernel_draws[rang]()
            for key, _ in timed:
                left[key] = left[key] - stay if left[key] * TIE > stay else 0.0
            left.pop(spent, None)
            yield state, stay, rang
            outcome = outcomes[rang]
            state = outcome.prizes[bisect(outcome.limits, uniform())] if outcome.limits else outcome.prizes[0]


def _stream(draw: Callable[[int], Floats]) -> Callable[[], float]:
    """Numbers one at a time, drawn in blocks that grow so that a rare event holds little memory."""
    sizes = itertools.chain((64, 256, 1024), itertools.repeat(4096))
    return itertools.chain.from_iterable(draw(size).tolist() for size in sizes).__next__
