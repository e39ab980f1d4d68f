"""The UDFs through the COM server's CallUDF, with arguments as pywin32 would deliver them. Excel itself is not run."""

import datetime as dt
import importlib
import io
import re
from decimal import Decimal
from types import SimpleNamespace
from unittest import mock

import pytest

from support.plants import UNIT_STATES, money, unit
from xlreliab.books.papers import COMPRESSOR_BLADE_HOURS, TURBINE_CLASSES
from xlreliab.functions import FUNCTIONS

MODULE = "xlreliab.hosts.excel.udfs"
SKIPPED = -2147352572
NOT_AVAILABLE, SPILL = -2146826246, -2146826243


def excel_range(rows):
    """Excel gives floats for numbers, and a bare value for one cell."""
    values = tuple(tuple(float(cell) if type(cell) is int and cell > -2e9 else cell for cell in row) for row in rows)
    cells = mock.MagicMock(Value=values if len(values) * len(values[0]) > 1 else values[0][0], Row=1, Column=1)
    cells.Rows.Count, cells.Columns.Count = len(values), len(values[0])
    cells._oleobj_.GetTypeInfo().GetTypeAttr().iid = "{00020846-0000-0000-C000-000000000046}"
    return cells


def excel_column(values):
    return excel_range([[value] for value in values])


@pytest.fixture
def call(xlwings_on_windows):
    def through_xlwings(name, *arguments):
        padding = [SKIPPED] * (len(FUNCTIONS[name].arguments) - len(arguments))
        return xlwings_on_windows.com_server.XLPython().CallUDF(MODULE, name, (*arguments, *padding))

    return through_xlwings


def test_the_five_functions_answer(call):
    """Expected: the papers' errata, and for the plant 900 / (900 + 100) and 450 / 90."""
    blades, (lower, upper, failures) = excel_column(COMPRESSOR_BLADE_HOURS), zip(*TURBINE_CLASSES, strict=True)
    plant = excel_range(unit(900, "fixed(100)")), excel_range(UNIT_STATES)
    lines = excel_range(money(("price", "revenue", None, "MWh"), ("staff", "cost", Decimal("450.00"), "hour")))
    classes = excel_range(zip(lower, upper, strict=True))
    assert call("WEIBULL3_FIT", blades, SKIPPED, SKIPPED, SKIPPED, "beta") == pytest.approx(3.164894)
    assert call(
        "JOHNSONSB_FIT", classes, SKIPPED, excel_column(failures), "percentile", "xi", "z=0.5"
    ) == pytest.approx(611.4121)
    assert call("KS_TEST", blades, "weibull2", SKIPPED, SKIPPED, "p_textbook") == pytest.approx(0.192223, abs=1e-6)
    assert call("SEMIMARKOV_AVAIL", *plant, SKIPPED, "availability") == pytest.approx(0.9)
    assert call("PROFIT_CUTOFF", *plant, lines, "price") == pytest.approx(5)


def test_a_table_comes_back_as_rows_and_feeds_another_function(call):
    table = call("WEIBULL2_FIT", excel_column(["Hours", 10, None, 20, "", 40]))
    assert table == FUNCTIONS["WEIBULL2_FIT"](["Hours", 10, 20, 40])
    assert call("LIFE_MEAN", excel_range(table)) == call("RESULT_ITEM", tuple(map(tuple, table)), "mean")


def test_a_skipped_argument_is_not_a_zero(call):
    assert call("LIFE_CDF", "uniform(-1, 1)", 0.5, SKIPPED) == pytest.approx(0.75)
    assert call("LIFE_CDF", "uniform(-1, 1)", 0.5, 0.0) == pytest.approx(0.5)


def test_a_date_is_its_serial(call):
    assert call("LIFE_CDF", "uniform(45000, 45100)", excel_range([[dt.datetime(2023, 3, 25, 12)]])) == pytest.approx(
        0.105
    )


@pytest.mark.parametrize(("cell", "number"), [(NOT_AVAILABLE, 2042), (SPILL, 2045), ("soon", 2015), (10, 2036)])
def test_errors_leave_marked_with_excels_numbers(call, cell, number):
    error, message = call("WEIBULL2_FIT", excel_column([10, cell]))
    assert error == f"\x15{number}"
    assert re.match(r"times, row 2|No failure comes before", message)


def test_a_users_text_cannot_pass_for_an_error(call):
    assert call("RESULT_ITEM", (("item", "value"), ("a", "\x152042")), "a") == "2042"


def test_xlwings_generates_a_wrapper_with_help_for_every_function(xlwings_on_windows):
    module, vba = importlib.import_module(MODULE), io.StringIO()
    xlwings_on_windows.udfs.generate_vba_wrapper(MODULE, module, vba, SimpleNamespace(Name="xlreliab.xlam"))
    assert set(re.findall(r"^Function (\w+)\(", vba.getvalue(), re.MULTILINE)) == set(FUNCTIONS)
    assert (
        "Function KS_TEST(times, law, Optional status, Optional counts, Optional item, Optional options, "
        "Optional entry)" in vba.getvalue()
    )
    assert "Volatile" not in vba.getvalue()
    registered = module.WEIBULL3_FIT.__xlfunc__
    assert (registered["category"], registered["call_in_wizard"]) == ("xlreliab", False)
    assert [argument["doc"] for argument in registered["args"]] == [
        argument.help for argument in FUNCTIONS["WEIBULL3_FIT"].arguments
    ]
