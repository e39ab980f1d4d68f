"""`xlreliab calc`."""

import sys
from pathlib import Path

from xlreliab.commands.printing import print_results, printable
from xlreliab.errors import FileError, InputError
from xlreliab.files.atomic import write_whole
from xlreliab.files.package import Package
from xlreliab.files.workbook import Workbook, read_workbook
from xlreliab.hosts.headless import calculate, problems_of, saved
from xlreliab.wording import counted

MOST_LISTED = 200


def run_calc(source: Path, output: Path | None, values_only: bool) -> int:
    """The exit status: 1 where cells hold errors."""
    if values_only and output is None:
        raise InputError("--values writes a copy of the workbook. Say where, with -o OUT.xlsx.")
    book = read_workbook(Package.read(source))
    if output:
        _check_suffix(book, source, output)
    calculation = calculate(book)
    if output:
        write_whole(output, saved(calculation, values_only))
        print(f"Wrote {output}, with {counted(len(calculation.outcomes), 'formula')} calculated.")
    else:
        print_results(calculation)
    problems = problems_of(calculation)
    if problems:
        lines = [
            f"{counted(len(problems), 'error')} in {source}:",
            *(f"  {problem}" for problem in problems[:MOST_LISTED]),
        ]
        lines += [f"  … and {len(problems) - MOST_LISTED:,} more."] * (len(problems) > MOST_LISTED)
        print(*map(printable, lines), sep="\n", file=sys.stderr)
    return int(bool(problems))


def _check_suffix(book: Workbook, source: Path, output: Path) -> None:
    """Excel refuses to open a file whose name does not match its contents."""
    wanted = ".xlsm" if book.has_macros else ".xlsx"
    if output.suffix.lower() not in (wanted, source.suffix.lower()):
        raise FileError(
            f"Cannot write {output}: the result is a workbook of the same kind as {source}, so name it {wanted}."
        )
