"""The results of our functions, as tables for a terminal."""

import re

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from xlreliab.files.areas import Area
from xlreliab.files.workbook import Stored
from xlreliab.hosts.headless import Calculation, Outcome
from xlreliab.hosts.headless.references import own_expression
from xlreliab.hosts.headless.syntax import spelled

MOST_ROWS = 60
LONGEST_FORMULA = 70
WIDTH_IN_A_PIPE = 130


def print_results(calculation: Calculation) -> None:
    console = Console(highlight=False)
    if not console.is_terminal:
        console.width = WIDTH_IN_A_PIPE
    ours = [outcome for outcome in calculation.outcomes.values() if outcome.ours]
    if not ours:
        console.print("No formula in this workbook calls a function of xlreliab.")
    for sheet in calculation.book.sheets.values():
        outcomes = [outcome for outcome in ours if outcome.sheet is sheet]
        if outcomes and not sheet.visible:
            console.print(Text(printable(f"The hidden sheet {sheet.name} was calculated, and is not shown.")))
        elif outcomes:
            console.rule(Text(printable(sheet.name)), align="left")
            for outcome in outcomes:
                if outcome.area.size > 1:
                    console.print(
                        Text(printable(f"{outcome.area}  {_formula(outcome)}"), "bold"), _spill(outcome), "", sep="\n"
                    )
            if singles := [outcome for outcome in outcomes if outcome.area.size == 1]:
                console.print(_singles(singles), "")


def _table(headings: list[str], show_header: bool = True) -> Table:
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, show_header=show_header)
    for heading in headings:
        table.add_column(Text(heading), overflow="fold")
    return table


def _spill(outcome: Outcome) -> Table:
    rows = [[_shown(value) for value in row] for row in outcome.rows if any(value != "" for value in row)] or [[""]]
    headed = len(rows) > 1 and len(rows[0]) > 1 and all(isinstance(value, str) for value in outcome.rows[0])
    table = _table(rows[0], headed)
    for row in rows[headed : MOST_ROWS + 1]:
        table.add_row(*map(Text, row))
    if len(rows) > MOST_ROWS + 1:
        table.add_row(f"… {len(rows) - MOST_ROWS - 1:,} more rows: write them with -o")
    return table


def _singles(outcomes: list[Outcome]) -> Table:
    """Cells side by side share a line, under the label to their left. One with no label is shown under its formula."""
    lines: list[tuple[str, list[Outcome]]] = []
    labelled = False
    for outcome in outcomes:
        row, column = outcome.area[:2]
        if labelled and lines[-1][1][-1].area[:2] == (row, column - 1):
            lines[-1][1].append(outcome)
            continue
        label = outcome.sheet.constants.get((row, column - 1))
        labelled = isinstance(label, str) and bool(label)
        lines.append((printable(str(label) if labelled else _formula(outcome)), [outcome]))
    table = _table(["cells", "what", "value"])
    for what, line in lines:
        values = (_shown(outcome.rows[0][0]).ljust(10) for outcome in line)
        table.add_row(str(Area(*line[0].area[:2], *line[-1].area[2:])), Text(what), Text("  ".join(values).rstrip()))
    return table


def _formula(outcome: Outcome) -> str:
    formula = outcome.formula
    text = (
        formula.text
        if formula.written_at == formula.area[:2] or outcome.uncomputed
        else spelled(own_expression(formula))
    )
    return "=" + (text if len(text) <= LONGEST_FORMULA else text[:LONGEST_FORMULA] + "…")


def _shown(value: Stored) -> str:
    if isinstance(value, bool):
        return str(value).upper()
    if not isinstance(value, float):
        return printable(str(value))
    # Six digits would show an availability of 0.9999999 as 1.
    return f"{value:.0f}" if 1e6 <= abs(value) < 1e15 else f"{value:.{15 if 0.9999 < value < 1 else 6}g}"


def printable(text: str) -> str:
    """A cell's text cannot send control codes to the terminal."""
    return re.sub("[\0-\x1f\x7f-\x9f]", " ", text)
