"""State models: their definition, the long run, the course over time, and simulation."""

from xlreliab.states.definition import Kind, State, Transition
from xlreliab.states.measures import Estimate, LongRun, long_run
from xlreliab.states.model import Model
from xlreliab.states.over_time import Transient, transient
from xlreliab.states.simulator import Settings

__all__ = [
    "Estimate",
    "Kind",
    "LongRun",
    "Model",
    "Settings",
    "State",
    "Transient",
    "Transition",
    "long_run",
    "transient",
]
