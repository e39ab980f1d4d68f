import pytest

from support.plants import UNIT_STATES, states, transitions, unit
from xlreliab import InputError
from xlreliab.functions import SEMIMARKOV_AVAIL

BACK = ("broken", "working", None, 5)


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        ([("working", "brokn", None, 100), BACK], 'row 2, To: "brokn" .* Did you mean "broken"'),
        ([("working", None, None, 100), BACK], "row 2: To is blank"),
        ([BACK, ("working", "broken", None, -100)], "row 3, Time: -100 is negative"),
        ([("working", "broken", None, "wiebull(2, 100)"), BACK], 'row 2, Time: "wiebull"'),
        ([("working", "broken", None, "1,204"), BACK], "may mean 1204 or 1.204"),
        ([("working", "broken", None, 100, 0.01), BACK], "both a Time and a Rate"),
        ([("working", "broken"), BACK], "has no time"),
        ([("working", "broken", None, 100, None, 0.9), BACK], '"working" have probabilities that sum to 0.9'),
        ([("working", "broken", "x", 100, None, 0.9), BACK], "sum to 0.9"),
        ([("working", "broken", "x", 100, None, 90), BACK], "from 0 to 1"),
        ([("working", "broken", "x", 100, None, 0.5), ("working", "working", "x"), BACK], "row 3 has no Probability"),
        (
            [("working", "broken", "x", 100, None, 0.5), ("working", "working", "x", 7, None, 0.5), BACK],
            "another time in row 3",
        ),
        ([("working", "broken", None, 100, None, 1), ("working", "broken", None, 7), BACK], "mix a kernel"),
        ([("working", "broken", None, 0), ("broken", "working", None, 0)], "a loop that takes no time"),
        ([("working", "broken", "wear", 9), ("broken", None, "waer", "paused"), BACK], 'Did you mean "wear"'),
        (
            [
                ("working", "broken", "x", 9),
                ("working", "working", "due", "fixed(9)"),
                ("broken", "working", "due", "fixed(8)"),
            ],
            "two different laws",
        ),
    ],
)
def test_a_wrong_model_is_refused_with_its_row(rows, said):
    with pytest.raises(InputError, match=said):
        SEMIMARKOV_AVAIL(transitions(*rows), UNIT_STATES)


@pytest.mark.parametrize(
    ("places", "said"),
    [
        ([*UNIT_STATES, ["Working ", "up", 1]], "already in row 2"),
        (states(working="up", broken="dead"), 'row 3, Kind: "dead"'),
        ([["State", "Kind", "MW"], ["working", "up", None], ["broken", "failed", 0]], "MW is blank"),
        (UNIT_STATES[1:], "no column State, Kind"),
    ],
)
def test_wrong_states_are_refused(places, said):
    with pytest.raises(InputError, match=said):
        SEMIMARKOV_AVAIL(unit(90, 10), places)


@pytest.mark.parametrize(
    ("moves", "places", "said"),
    [
        (unit(90, 10), [*UNIT_STATES, ["spare", "down", 0]], 'Nothing leads to "spare"'),
        (unit(90, 10)[:2], UNIT_STATES, 'no way out of "broken"'),
        (
            transitions(("working", "broken", "wear", "weibull(3, 90)"), ("working", "broken", "trip", 50), BACK),
            UNIT_STATES,
            'clock of "wear" starts as new',
        ),
        (unit("weibull(2, 90, fit=weibull2, status=weak)", 10), UNIT_STATES, "doubtful fit"),
        (unit("normal(10, 9)", 10), UNIT_STATES, "conditioned on a positive time"),
        (
            [["From", "To", "Time", "Prob"], ["working", "broken", 9, 1], ["broken", "working", 1, 1]],
            UNIT_STATES,
            "If it is Probability",
        ),
    ],
)
def test_a_likely_mistake_gets_a_note_and_a_weak_status(moves, places, said):
    ((note, status),) = SEMIMARKOV_AVAIL(moves, places, item=[["note", "status"]])
    assert said in note
    assert status == "weak"


def test_tables_as_people_type_them():
    moves = [
        ["My plant", None, None, None],
        ["comment", " TO", "time ", "from"],
        ["trip", 2, "Weibull(1; 95,5)", "UP"],
        [None] * 4,
        [None, "up ", " 4.5", "2"],
    ]
    places = [["kind", "STATE"], ["Derated", "Up"], ["FAILED", 2]]
    assert SEMIMARKOV_AVAIL(moves, places, item=[["availability", "up", "state up", 2]]) == [
        pytest.approx([0.955, 0, 0.955, 0.045])
    ]
