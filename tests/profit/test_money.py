"""One unit that runs 900 hours and is mended in 100, so every expected value is mental arithmetic."""

import pytest

from support.plants import UNIT_STATES, money, singh_taneja, states, transitions, unit
from xlreliab import InputError, NoResultError
from xlreliab.functions import PROFIT_CUTOFF, PROFIT_RATE

UNIT = unit(900, "fixed(100)"), UNIT_STATES
TARIFF = money(
    ("price", "revenue", 50, "MWh"),
    ("fuel", "cost", 4, "MWh", "working", 10),
    ("parts", "cost", 3e5, "event", "failure"),
)


@pytest.mark.parametrize(
    ("per", "where", "quantity"),
    [
        ("time", None, 1),
        ("hour", "working", 0.9),
        ("day", "failed", 0.1 / 24),
        ("month", "available", 0.9 / 730),
        ("year", "working; broken", 1 / 8760),
        ("MWh", None, 90),
        ("mw-year", None, 90 / 8760),
        ("MW-month", "up", 90 / 730),
        ("entry", "unavailable", 1e-3),
        ("exit", "Working", 1e-3),
        ("entry", "working, broken", 0),
        ("event", "failure, repair", 2e-3),
    ],
)
def test_what_an_amount_is_due_for(per, where, quantity):
    assert PROFIT_RATE(*UNIT, money(("x", "cost", 7, per, where)), [["x quantity", "profit"]]) == [
        pytest.approx([quantity, -7 * quantity])
    ]


def test_the_table_has_totals_and_then_each_line():
    table = PROFIT_RATE(*UNIT, TARIFF)
    assert [row[0] for row in table] == ["item", "profit", "revenue", "cost", "price", "fuel", "parts"]
    assert [row[1] for row in table[1:]] == pytest.approx([600, 4500, 3900, 4500, 3600, 300])
    assert table[5][2] == pytest.approx(900)


def test_a_model_in_days_has_the_same_break_even_price():
    in_days = PROFIT_CUTOFF(unit(900 / 24, f"fixed({100 / 24})"), UNIT_STATES, TARIFF, "price", options="time_unit=day")
    assert in_days == pytest.approx(PROFIT_CUTOFF(*UNIT, TARIFF, "price")) == pytest.approx(3900 / 90)


def test_a_reserve_state_is_paid_for_capacity_and_not_for_energy():
    places = [["State", "Kind", "MW", "Output"], ["working", "up", 100, None], ["broken", "up", 100, 0]]
    lines = money(("energy", "revenue", 1, "MWh"), ("capacity", "revenue", 8760, "MW-year"))
    assert PROFIT_RATE(UNIT[0], places, lines, [["energy", "capacity"]]) == [pytest.approx([90, 100])]


@pytest.mark.parametrize(
    ("solve_for", "target", "expected", "side"),
    [
        ("Price", None, 3900 / 90, "above"),
        ("fuel", 150, 4.5, "below"),
        # Profit is (1000 up − 300,000) / (up + down).
        ("mean of failure", None, 300, "above"),
        ("rate of failure", None, 1 / 300, "below"),
        ("mean of repair", 500, 300, "below"),
    ],
)
def test_cut_offs(solve_for, target, expected, side):
    assert PROFIT_CUTOFF(*UNIT, TARIFF, solve_for, target, [["cutoff", "side"]]) == [
        [pytest.approx(expected, rel=1e-10), side]
    ]


def test_a_probability_moves_and_the_others_keep_their_proportions():
    """Of the failures that are not major, a quarter are medium, so the mean repair is 100 p + (1 − p) 25."""
    rows = [
        ("run", name, "fails", 900, None, share) for name, share in (("major", 0.2), ("medium", 0.2), ("minor", 0.6))
    ]
    moves = transitions(*rows, ("major", "run", None, 100), ("medium", "run", None, 70), ("minor", "run", None, 10))
    places = states(run="up", major="failed", medium="failed", minor="failed")
    found = PROFIT_CUTOFF(
        moves, places, money(("x", "revenue", 1, "time", "run")), "probability of fails to major", 900 / 970
    )
    assert found == pytest.approx(0.6, rel=1e-9)


def test_two_roots_close_together_are_both_found():
    """Each root is checked by putting it back into the model."""

    def overhauled(interval):
        return transitions(
            ("a", "b", "wear", "weibull(3, 1000)"),
            ("a", "c", "due", f"fixed({interval})"),
            ("b", "a", None, 200),
            ("c", "a", None, 20),
        )

    places, lines = states(a="up", b="failed", c="down"), money(("x", "revenue", 1, "time", "a"))
    target = PROFIT_RATE(overhauled(400), places, lines, "profit")
    ((root, note),) = PROFIT_CUTOFF(overhauled(900), places, lines, "mean of due", target, [["cutoff", "note"]])
    assert root == pytest.approx(400, rel=1e-8)
    other = float(note.split("target at ")[1].split(". ")[0])
    assert other < 400
    assert PROFIT_RATE(overhauled(other), places, lines, "profit") == pytest.approx(target, rel=1e-7)


def test_singh_and_tanejas_cut_offs():
    """Their figure 2, where 231.27 is inferred from the first cut-off; and the crossing in their conclusion."""
    lines = money(
        ("C0", "revenue", None, "time", "combined"),
        ("C2", "cost", 700_000, "time", "down"),
        ("rest", "revenue", 231.27, "time"),
    )
    assert PROFIT_CUTOFF(*singh_taneja(single_share=0.5), lines, "C0") == pytest.approx(38954.15, abs=0.02)
    crossing = money(("full", "revenue", 1, "time", "combined"), ("reduced", "cost", 1, "time", "single"))
    assert PROFIT_CUTOFF(*singh_taneja(2e-5, 0.5, 1e-5), crossing, "rate of steam fails") == pytest.approx(
        0.080046158, rel=1e-5
    )


def test_a_weak_fit_shows_at_the_price():
    assert (
        PROFIT_CUTOFF(
            unit("weibull(2, 900, fit=weibull3, status=fallback)", 100), UNIT_STATES, TARIFF, "price", item="status"
        )
        == "weak"
    )


@pytest.mark.parametrize(
    ("lines", "solve_for", "error", "said"),
    [
        (TARIFF, "prise", InputError, 'Did you mean "price"'),
        (TARIFF, "mean of repair", NoResultError, "best profit is 666.667"),
        (
            [*TARIFF, ["tax", "cost", None, "time", None, None]],
            "price",
            InputError,
            'row 5: the Amount of "tax" is blank',
        ),
        ([*TARIFF, ["tax", "cost", 1, "time", "derated", None]], "tax", NoResultError, "whatever its Amount"),
        (money(("x", "cost", 1, "time", "workin")), "x", InputError, 'row 2, Where: "workin"'),
        (money(("x", "cost", 1, "week")), "x", InputError, 'row 2, Per: "week"'),
        (money(("x", "cost", 1, "entry")), "x", InputError, "Where is blank"),
        (money(("x", "income", 1, "time")), "x", InputError, "revenue, cost"),
    ],
)
def test_no_cut_off_comes_with_its_reason(lines, solve_for, error, said):
    with pytest.raises(error, match=said):
        PROFIT_CUTOFF(*UNIT, lines, solve_for)


def test_a_word_that_is_both_a_state_and_another_set_is_refused():
    moves = transitions(("a", "down", None, 9), ("down", "b", None, 1), ("b", "a", None, 1))
    with pytest.raises(InputError, match="a state and also a kind"):
        PROFIT_RATE(moves, states(a="up", down="down", b="down"), money(("x", "cost", 1, "time", "down")))


def test_rounding_is_not_a_root():
    lines = money(
        ("in", "revenue", 10, "hour"), ("a", "cost", 10, "hour", "working"), ("b", "cost", 10, "hour", "broken")
    )
    with pytest.raises(NoResultError, match="for every mean of failure"):
        PROFIT_CUTOFF(unit("weibull(2, 500)", 5), UNIT_STATES, lines, "mean of failure")
