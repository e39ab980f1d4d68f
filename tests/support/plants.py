"""State models as tables."""

HEADER = ["From", "To", "Event", "Time", "Rate", "Probability"]
UNIT_STATES = [["State", "Kind", "MW"], ["working", "up", 100], ["broken", "failed", 0]]
STANDBY_STATES = [["State", "Kind"], ["two", "up"], ["one", "up"], ["none", "failed"]]


def transitions(*rows):
    return [HEADER, *([*row, *[None] * (len(HEADER) - len(row))] for row in rows)]


def states(**kinds):
    return [["State", "Kind"], *map(list, kinds.items())]


def money(*rows):
    return [["Name", "Type", "Amount", "Per", "Where", "Factor"], *([*row, *[None] * (6 - len(row))] for row in rows)]


def unit(life, repair):
    return transitions(("working", "broken", "failure", life), ("broken", "working", "repair", repair))


def cold_standby(rate, repair):
    """One unit runs and one waits, with one crew whose repair carries on if the second fails too."""
    return transitions(
        ("two", "one", "failure", None, rate),
        ("one", "two", "repair", repair),
        ("one", "none", "failure", None, rate),
        ("none", "one", "repair", repair),
    )


def singh_taneja(steam_rate=2e-5, single_share=0.1, inspection_rate=1e-4):
    """The nine states of Singh and Taneja (2014), with the rates that reproduce their results."""
    kinds = {"combined": "up", "gas down": "down", "single": "derated", "steam down": "down", "both failed": "failed"}
    kinds |= dict.fromkeys(("inspection", "minor", "path", "major"), "down")
    moves = transitions(
        ("combined", "gas down", "gas fails", None, 2.3e-5),
        ("combined", "single", "steam fails", None, steam_rate, single_share),
        ("combined", "steam down", "steam fails", None, None, 1 - single_share),
        ("combined", "inspection", "inspection due", None, inspection_rate),
        ("gas down", "combined", "gas repair", None, 0.042),
        ("single", "combined", "steam repair", None, 0.04),
        ("single", "both failed", "gas fails", None, 2.3e-5),
        ("steam down", "combined", "steam repair", None, 0.04),
        ("both failed", "gas down", "steam repair", None, 0.04),
        ("inspection", "minor", "inspected", None, 0.5, 0.4),
        ("inspection", "path", "inspected", None, None, 0.3),
        ("inspection", "major", "inspected", None, None, 0.3),
        ("minor", "combined", "minor done", None, 0.004),
        ("path", "combined", "path done", None, 0.002),
        ("major", "combined", "major done", None, 0.001),
    )
    return moves, states(**kinds)
