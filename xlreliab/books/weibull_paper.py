"""A probability plot on Weibull paper, as a native chart that follows the data.

A chart has no probability axis, and its logarithmic one snaps to whole decades. So both axes run from 0 to 1, unseen,
and the ticks and grid lines are series that formulas place.
"""

from typing import Any

from xlreliab.books import style
from xlreliab.books.book import Page

PERCENTS = (0.01, 0.03, 0.1, 0.2, 0.5, 1, 2, 3, 5, 7, 10, 15, 20, 30, 40, 50, 63, 75, 85, 90, 95, 99, 99.9, 99.99)
PERCENT_TICKS = (0.01, 0.1, 1, 2, 5, 10, 20, 50, 90, 99)
TIME_TICKS = 6
TOP = 2.25  # ln(−ln(1 − F)) just above 99.99%


def weibull_paper(page: Page, data: str, rows: int, time_title: str) -> Any:
    """Fill a page of workings, and return the chart. `data` is the first two arguments of a fit."""
    _frame(page, data, rows)
    _curves(page, data)
    _ticks(page)
    book, chart = page.book, page.book.writer.add_chart({"type": "scatter", "subtype": "straight"})

    def add(x: str, y: str, **options: Any) -> None:
        chart.add_series(book.series(page.reference(x), page.reference(y), **options))

    unseen = {"marker": {"type": "none"}, "line": {"none": True}}
    grid = {
        "type": "fixed",
        "value": 1,
        "direction": "plus",
        "end_style": 0,
        "line": {"color": style.RULE, "width": 0.5},
    }
    labels = {"value": True, "position": "left", "font": style.CHART_TEXT}
    labels["custom"] = [{"value": f"{percent:g}%", "font": style.CHART_TEXT} for percent in PERCENT_TICKS]
    last = len(PERCENT_TICKS) + 1
    add(f"W2:W{last}", f"X2:X{last}", name="Share failed", data_labels=labels, x_error_bars=grid, **unseen)
    for row in range(2, TIME_TICKS + 2):
        named = {"name": "=" + page.reference(f"AA{row}"), "name_data": book.texts(page.reference(f"AA{row}"))}
        label = {"series_name": True, "position": "below", "font": style.CHART_TEXT}
        add(f"AB{row}", f"AC{row}", data_labels=label, y_error_bars=grid, **named, **unseen)
    last = len(PERCENTS) + 1
    bound = {"color": style.BLUE, "width": 1, "dash_type": "square_dot"}
    for column, name, line in (
        ("Q", "Lower bound", bound),
        ("R", "95% bounds", bound),
        ("P", "Three parameters", {"color": style.BLUE, "width": 2}),
        ("S", "Two parameters", {"color": style.ORANGE, "width": 1.25, "dash_type": "dash"}),
    ):
        add(f"{column}2:{column}{last}", f"T2:T{last}", name=name, line=line)
    dot = {"type": "circle", "size": 5, "fill": {"color": style.INK}, "border": {"color": style.INK}}
    add(f"C2:C{rows + 1}", f"D2:D{rows + 1}", name="Failures", marker=dot, line={"none": True})
    axis = {
        "min": 0,
        "max": 1,
        "label_position": "none",
        "major_tick_mark": "none",
        "major_gridlines": {"visible": False},
    }
    axis |= {"name_font": style.CHART_TEXT, "line": {"color": style.GREY}}
    chart.set_x_axis(axis | {"name": time_title, "name_layout": {"x": 0.42, "y": 0.87}})
    chart.set_y_axis(axis | {"name": "Share failed", "name_layout": {"x": 0.01, "y": 0.36}})
    chart.set_plotarea({"layout": {"x": 0.12, "y": 0.1, "width": 0.84, "height": 0.7}})
    chart.set_legend({"position": "bottom", "font": style.CHART_TEXT, "delete_series": list(range(TIME_TICKS + 2))})
    return chart


def _across(time: str) -> str:
    return f"LN({time}/$G$2)/$G$5"


def _up(height: str) -> str:
    return f"({height}-$G$4)/({TOP}-$G$4)"


def _height(percent: str) -> str:
    return f"LN(-LN(1-{percent}/100))"


def _frame(page: Page, data: str, rows: int) -> None:
    """The points, and the edges of the paper around them."""
    times, heights = f"A2:A{rows + 1}", f"B2:B{rows + 1}"
    page.row("A1", ["Age", "ln(−ln(1 − F))", "Across", "Up", None, "Edge", None], style.HEADING)
    page.array(f"A2:B{rows + 1}", f'=LIFE_POINTS({data},,,{{"time","paper_y"}},"rows={rows}")')
    for row in range(2, rows + 2):
        page.formula(f"C{row}", f"=IF(ISNUMBER(A{row}),{_across(f'A{row}')},NA())")
        page.formula(f"D{row}", f"=IF(ISNUMBER(B{row}),{_up(f'B{row}')},NA())")
    lowest = f"IF(MIN({heights})>-4.6,-4.9,IF(MIN({heights})>-6.9,-7.2,-9.5))"
    for row, (label, formula) in enumerate(
        {"Left": f"MIN({times})/1.5", "Right": f"MAX({times})*1.3", "Bottom": lowest, "Width": "LN(G3/G2)"}.items(),
        start=2,
    ):
        page.put(f"F{row}", label)
        page.formula(f"G{row}", "=" + formula)


def _curves(page: Page, data: str) -> None:
    """B-lives with their bounds, and those of the two-parameter fit."""
    last = len(PERCENTS) + 1
    page.row(
        "H1",
        [
            "Percent",
            "Items",
            None,
            None,
            "B-life",
            "Lower",
            "Upper",
            "Two parameters",
            "Across",
            None,
            None,
            None,
            "Up",
        ],
        style.HEADING,
    )
    for row, percent in enumerate(PERCENTS, start=2):
        page.row(f"H{row}", [percent, f"B{percent:g}", f"B{percent:g} lower", f"B{percent:g} upper"], {})
        for life, across in zip("LMNO", "PQRS", strict=True):
            page.formula(f"{across}{row}", f"=IFERROR({_across(f'{life}{row}')},NA())")
        page.formula(f"T{row}", "=" + _up(_height(f"H{row}")))
    page.array(f"L2:N{last}", f"=IFERROR(WEIBULL3_FIT({data},,,I2:K{last}),NA())")
    page.array(f"O2:O{last}", f"=IFERROR(WEIBULL2_FIT({data},,,I2:I{last}),NA())")


def _ticks(page: Page) -> None:
    page.row("V1", ["Percent", "Across", "Up", None, "Age", "Label", "Across", "Up"], style.HEADING)
    for row, percent in enumerate(PERCENT_TICKS, start=2):
        page.row(f"V{row}", [percent, 0], {})
        page.formula(f"X{row}", f"=IF({_height(f'V{row}')}<$G$4,NA(),{_up(_height(f'V{row}'))})")
    for row in range(2, TIME_TICKS + 2):
        even = f"$G$2*($G$3/$G$2)^({row - 1.5}/{TIME_TICKS})"
        page.formula(f"Z{row}", f"=ROUND({even},1-INT(LOG10({even})))")
        page.formula(f"AA{row}", f"=FIXED(Z{row},MAX(0,1-INT(LOG10(Z{row}))))")
        page.formula(f"AB{row}", "=" + _across(f"Z{row}"))
        page.put(f"AC{row}", 0)
