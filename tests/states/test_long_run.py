"""Models are given as tables, through SEMIMARKOV_AVAIL, as that is how they are written."""

import math

import numpy as np
import pytest
from scipy import integrate, stats

from support.plants import STANDBY_STATES, UNIT_STATES, cold_standby, singh_taneja, states, transitions, unit
from xlreliab import NoResultError
from xlreliab.functions import SEMIMARKOV_AVAIL


def measures(moves, places, *items, options=None):
    return [SEMIMARKOV_AVAIL(moves, places, item=item, options=options) for item in items]


def close(*values, rel=1e-9):
    return pytest.approx(list(values), rel=rel, abs=0)


def test_one_unit_depends_only_on_its_means():
    up = 1000 * math.gamma(1.5)
    found = measures(
        unit("weibull(2, 1000)", "lognormal(mean=40, sd=90)"),
        UNIT_STATES,
        "availability",
        "mttf",
        "mean_down_time",
        "failure_frequency",
    )
    assert found == close(up / (up + 40), up, 40, 1 / (up + 40))


def test_singh_and_tanejas_printed_results():
    found = measures(*singh_taneja(), "mttf", "up", "down", "minor", "path", "major")
    assert found == close(919_004_400, 0.94674780, 0.05320499, 0.00946748, 0.01420122, 0.02840243, rel=1e-6)


def test_girtlers_limiting_distribution():
    """His eq. 13: each state's share is its share of visits times its mean time."""
    moves = transitions(
        ("able", "filter", None, "weibull(1.4, 900)", None, 0.7),
        ("able", "turbine", None, 5000, None, 0.3),
        ("filter", "able", None, "fixed(4)", None, 1),
        ("turbine", "able", None, "gamma(3, 40)", None, 1),
    )
    able = 0.7 * 900 * math.gamma(1 + 1 / 1.4) + 0.3 * 5000
    cycle = able + 0.7 * 4 + 0.3 * 120
    assert measures(moves, states(able="up", filter="failed", turbine="failed"), "able", "turbine", "mttf") == close(
        able / cycle, 36 / cycle, able
    )


@pytest.mark.parametrize("rate", [0.02, 4e-8])
def test_a_carried_repair_keeps_the_digits_of_a_tiny_unavailability(rate):
    """In each repair of length d the plant is down for d − (1 − g)/λ, with g = exp(−λd), and then up for g/λ more."""
    x = rate * 10
    down = 10 * sum((-x) ** (k - 1) / -math.factorial(k) for k in range(2, 30))
    found = measures(cold_standby(rate, "fixed(10)"), STANDBY_STATES, "unavailability", "mttf")
    assert found == close(down / (10 + math.exp(-x) / rate), (1 + 1 / -math.expm1(-x)) / rate)
    assert measures(cold_standby(rate, "fixed(10)"), STANDBY_STATES, "method") == ["regenerative"]


@pytest.mark.parametrize(
    ("text", "peer"),
    [
        ("weibull(0.4, 300, 50)", stats.weibull_min(0.4, 50, 300)),
        ("normal(400, 300)", stats.truncnorm(-4 / 3, np.inf, 400, 300)),
        ("uniform(100, 900)", stats.uniform(100, 800)),
    ],
)
def test_wear_out_racing_an_overhaul_by_renewal_reward(text, peer):
    moves = transitions(
        ("a", "b", None, text), ("a", "c", None, "fixed(546)"), ("b", "a", None, 90), ("c", "a", None, 12)
    )
    up, fails = integrate.quad(peer.sf, 0, 546, points=[50, 100], epsrel=1e-12, limit=300)[0], peer.cdf(546)
    found = measures(moves, states(a="up", b="failed", c="down"), "availability", "mttf")
    assert found == close(up / (up + 90 * fails + 12 * (1 - fails)), (up + 12 * (1 - fails)) / fails, rel=1e-8)


def test_in_a_tie_the_first_listed_wins():
    moves = transitions(
        ("a", "c", None, "fixed(5)"), ("a", "b", None, "fixed(5)"), ("b", "a", None, 1), ("c", "a", None, 1)
    )
    assert measures(moves, states(a="up", b="failed", c="down"), "b", "c") == close(0, 1 / 6)


def series_pair(other_life, repair):
    """Barlow and Proschan: where stopped parts do not age, 1/A = 1 + Σ repair / life."""
    moves = transitions(
        ("run", "x", "x fails", "weibull(3, 500)"),
        ("run", "y", "y fails", other_life),
        ("x", "run", "x mended", 40),
        ("y", "run", "y mended", repair),
        ("x", None, "y fails", "paused"),
        ("y", None, "x fails", "paused"),
    )
    return moves, states(run="up", x="failed", y="failed"), 1 / (1 + 40 / (500 * math.gamma(4 / 3)) + 100 / 900)


def test_a_paused_clock_among_exponential_ones_is_solved():
    moves, places, expected = series_pair(900, 100)
    assert measures(moves, places, "availability", "method", "status") == [
        pytest.approx(expected, rel=1e-10),
        "regenerative",
        "ok",
    ]


def test_two_clocks_with_memories_are_simulated_with_an_honest_error():
    moves, places, expected = series_pair("gamma(3, 300)", "fixed(100)")
    value, error, method, note = measures(moves, places, "availability", "error", "method", "note")
    assert method == "simulation"
    assert "simulated" in note
    assert abs(value - expected) < 4 * error < 2e-3


def test_a_simulation_never_reports_a_rare_state_as_zero():
    moves, places, _ = series_pair("gamma(3, 300)", "fixed(100)")
    moves += transitions(("run", "fire", "fire", 1e12), ("fire", "run", "rebuilt", 1e4))[1:]
    with pytest.raises(NoResultError, match="100 are needed"):
        measures(moves, [*places, ["fire", "failed"]], "fire")
    assert measures(moves, [*places, ["fire", "failed"]], "derated", "status") == [0, "weak"]


def test_an_instant_branch_takes_no_time_and_is_no_outage():
    moves = transitions(
        ("idle", "starting", "called", 30),
        ("starting", "running", "start", 0, None, 0.9),
        ("starting", "tripped", "start", None, None, 0.1),
        ("running", "idle", "released", "fixed(10)"),
        ("tripped", "idle", "repair", 20, None, 0.75),
        ("tripped", "tripped", "repair", None, None, 0.25),
    )
    cycle = 30 + 9 + 0.1 * 20 / 0.75
    places = states(idle="up", starting="failed", running="up", tripped="failed")
    assert measures(moves, places, "starting", "outage_frequency", "mean_down_time", "mttf") == close(
        0, 0.1 / cycle, 20 / 0.75, 390
    )


def test_the_long_run_of_an_absorbing_model_is_the_chance_of_each_end():
    moves = transitions(("a", "scrapped", None, None, 1), ("a", "kept", None, None, 3))
    places = states(a="up", scrapped="failed", kept="up")
    assert measures(moves, places, "availability", "status") == [pytest.approx(0.75), "weak"]
    with pytest.raises(NoResultError, match="may never"):
        measures(moves, places, "mttf")
    assert measures(moves, places, "availability", options="start=Scrapped") == [0]


def test_a_rate_of_zero_switches_an_event_off():
    moves = [*unit(90, 10), ["working", "broken", "lightning", None, 0, None]]
    assert measures(moves, UNIT_STATES, "availability") == close(0.9)


def test_a_time_with_no_mean_has_no_long_run():
    with pytest.raises(NoResultError, match="no mean"):
        measures(unit("loglogistic(0.8, 100)", 5), UNIT_STATES, "availability")
