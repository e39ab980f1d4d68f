import subprocess
import sys

import openpyxl
import pytest

from support import command
from support.workbooks import by_openpyxl, column, edited
from xlreliab import FileError
from xlreliab.books import TEMPLATES, Template
from xlreliab.commands.template import run_template

FIT = column("A", [100, 200, 600]) | {
    "C1": '=LIFE_FIT("exponential",A1:A3)',
    "H1": "[bold]Mean\x9b",
    "I1": "=LIFE_MEAN(C1#)",
}


@pytest.fixture
def workbook(tmp_path):
    path = tmp_path / "données 1.xlsx"
    path.write_bytes(by_openpyxl(FIT))
    return path


def test_with_no_output_it_prints_tables_and_writes_nothing(workbook):
    before, done = workbook.read_bytes(), command("calc", workbook)
    lines = [line.split() for line in done.stdout.splitlines()]
    assert (done.returncode, done.stderr) == (0, "")
    assert ["item", "estimate", "lower", "upper"] in lines
    assert ["I1", "[bold]Mean", "300"] in lines
    assert [path.read_bytes() for path in workbook.parent.iterdir()] == [before]


def test_errors_are_listed_and_the_result_is_still_written_even_over_its_source(workbook):
    workbook.write_bytes(by_openpyxl(FIT | {"A2": "soon"}))
    done = command("calc", workbook, "-o", workbook)
    assert done.returncode == 1
    assert 'S!C1: #VALUE! times, row 2: "soon" is not a number' in done.stderr
    assert "row 2 of sheet S" in done.stderr
    assert openpyxl.load_workbook(workbook, data_only=True).active["C1"].value == "#VALUE!"


def test_a_copy_as_values(workbook, tmp_path):
    assert command("calc", workbook, "-o", tmp_path / "sent.xlsx", "--values").returncode == 0
    assert openpyxl.load_workbook(tmp_path / "sent.xlsx").active["I1"].value == pytest.approx(300)


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["calc", "absent.xlsx", "-o", "out.xlsx"], "Cannot read absent.xlsx"),
        (["calc", "données 1.xlsx", "-o", "no/folder.xlsx"], "Cannot write"),
        (["calc", "données 1.xlsx", "--values"], "-o OUT.xlsx"),
        (["calc", "macros.xlsm", "-o", "out.xlsx"], "name it .xlsm"),
        (["template", "quikstart"], 'Did you mean "quickstart"'),
    ],
)
def test_what_cannot_run_exits_with_2_and_one_line(workbook, arguments, said):
    plain = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml"
    (workbook.parent / "macros.xlsm").write_bytes(
        edited(
            workbook.read_bytes(), "[Content_Types].xml", plain, "application/vnd.ms-excel.sheet.macroEnabled.main+xml"
        )
    )
    done = command(*arguments, cwd=workbook.parent)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert said in done.stderr
    assert len(list(workbook.parent.iterdir())) == 2


def test_templates_are_listed():
    assert [line.split()[0] for line in command("template").stdout.splitlines()] == list(TEMPLATES)


def test_a_template_never_replaces_a_users_work_unasked(tmp_path, monkeypatch):
    monkeypatch.setitem(TEMPLATES, "tiny", Template("", lambda book: book.page("S", [], "A1:B2").formula("A1", "=1+1")))
    path = tmp_path / "mine.xlsx"
    for _ in range(2):
        run_template("tiny", path, force=False)
    path.write_bytes(b"my work")
    with pytest.raises(FileError, match="--force"):
        run_template("tiny", path, force=False)
    assert path.read_bytes() == b"my work"
    run_template("tiny", path, force=True)
    assert openpyxl.load_workbook(path, data_only=True).active["A1"].value == 2


def test_a_first_fit_does_not_import_the_slow_parts_of_scipy():
    script = (
        "import sys, xlreliab.functions as f; f.WEIBULL3_FIT([3, 5, 9, 14]); print({'scipy.stats', "
        "'scipy.optimize'} & set(sys.modules))"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "set()\n"
