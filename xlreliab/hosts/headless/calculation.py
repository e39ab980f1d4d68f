"""Every formula of a workbook, computed afresh."""

import functools
import itertools
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import formualizer as fz

from xlreliab.errors import ErrorValue, UpstreamError
from xlreliab.files.areas import COLUMNS, ROWS, Area, Place, on_sheet, parse_place, place_name, split_sheet
from xlreliab.files.package import Package
from xlreliab.files.workbook import Formula, FormulaKind, Sheet, Stored, Workbook, read_workbook
from xlreliab.functions import FUNCTIONS
from xlreliab.hosts.headless.engine import (
    NOT_SUPPORTED,
    Block,
    as_block,
    cell_by_cell,
    converted,
    element,
    failure_of,
    from_engine,
    new_engine,
    numbers_in,
    probe,
    to_engine,
)
from xlreliab.hosts.headless.syntax import UncomputableError
from xlreliab.hosts.headless.translation import CALLBACKS, EACH, NUMBERS, OURS, RESULT, Address, Translation, Translator

LARGEST_SPILL = 10_000  # cells: the engine's limit, which its Python binding cannot raise
MOST_PASSES = 20
UNCOMPUTED = ErrorValue.NAME


@dataclass(frozen=True)
class Outcome:
    """Of one formula."""

    sheet: Sheet
    formula: Formula
    rows: list[list[Stored]]
    ours: bool
    """It calls one of our functions."""
    pads: bool
    """Its #N/A is meant: it asks for one, or its result is smaller than its fixed range."""
    uncomputed: str | None = None
    """Why it could not be computed."""
    message: str | None = None
    """Of the error that one of our functions returned in it."""
    failed_call: bool = False
    """That error stood for the whole call, and not for some cells of a range."""
    full_size: tuple[int, int] | None = None
    """Of a result that its fixed range cuts short."""

    @property
    def area(self) -> Area:
        return Area.at(self.formula.area[:2], len(self.rows), len(self.rows[0]))

    def cells(self) -> Iterator[tuple[Place, Stored]]:
        return zip(self.area.places(), itertools.chain.from_iterable(self.rows), strict=True)


@dataclass(frozen=True)
class Calculation:
    book: Workbook
    outcomes: dict[Address, Outcome]

    @functools.cached_property
    def _computed(self) -> dict[Address, Stored]:
        return {
            (outcome.sheet.name, place): value for outcome in self.outcomes.values() for place, value in outcome.cells()
        }

    def for_twin(self, content: bytes) -> "Calculation":
        """The same results, for another file with the same cells."""
        return Calculation(read_workbook(Package(content, self.book.package.name)), self.outcomes)

    def values(self, reference: str) -> list[Stored | None]:
        """Of a range such as Sheet!A1:A9, row by row."""
        name, cells = split_sheet(reference)
        sheet, area = self.book.sheets[(name or "").lower()], Area.parse(cells)
        assert area is not None, reference
        return [self._computed.get((sheet.name, place), sheet.constants.get(place)) for place in area.places()]


def calculate_content(content: bytes, name: str = "the workbook") -> Calculation:
    return calculate(read_workbook(Package(content, name)))


def calculate(book: Workbook) -> Calculation:
    """One pass is the rule. Another follows where one finds a formula that must be set aside, or a very large spill."""
    known = _Known({}, set(), {})
    for _ in range(MOST_PASSES):
        attempt = _Pass(book, known)
        known = attempt.learned()
        if known == attempt.known:
            break
    else:
        unsettled = dict.fromkeys(known.large, "its large spill does not settle. Check it for a circular reference")
        attempt = _Pass(book, _Pass(book, _Known(known.refused | unsettled, known.blocked, {})).learned())
    return Calculation(book, {address: attempt.outcome(address) for address in attempt.addresses})


@dataclass(frozen=True)
class _Known:
    refused: dict[Address, str]
    blocked: set[Address]
    large: dict[Address, Block]


class _Pass:
    def __init__(self, book: Workbook, known: _Known) -> None:
        self.book, self.known, self.refused = book, known, dict(known.refused)
        self.formulas = {
            (sheet.name, place): (sheet, formula)
            for sheet in book.sheets.values()
            for place, formula in sheet.formulas.items()
        }
        self.addresses = list(self.formulas)
        self.translations: dict[Address, Translation] = {}
        self.arrays: dict[Address, Block] = {}
        self.messages: dict[Address, tuple[str, bool]] = {}
        try:
            self._evaluate()
        except fz.ExcelEvaluationError:
            # One malformed reference stops the whole engine, and it does not say where.
            sheets = [sheet.name for sheet in book.sheets.values()]
            for address, translation in self.translations.items():
                if probe(translation.text, sheets, CALLBACKS) is None:
                    self.refused.setdefault(address, NOT_SUPPORTED)
            try:
                self._evaluate()
            except fz.ExcelEvaluationError as error:
                raise book.package.unreadable(f"its formulas cannot be calculated here ({error}).") from None

    def _evaluate(self) -> None:
        self.engine = new_engine(self.book.from_1904)
        self.engine.register_function(OURS, self._call)
        self.engine.register_function(EACH, functools.partial(cell_by_cell, self.book.from_1904))
        self.engine.register_function(NUMBERS, numbers_in)
        self.engine.register_function(RESULT, self._result)
        self._load()
        self.engine.evaluate_all()

    def _load(self) -> None:
        for sheet in self.book.sheets.values():
            self.engine.add_sheet(sheet.name)
            for (row, column), run in _runs(sheet.constants):
                self.engine.set_values_batch(sheet.name, row, column, [[to_engine(value)] for value in run])
        laid_out = {address: _area(address, block) for address, block in self.known.large.items()}
        for (name, (row, column)), block in self.known.large.items():
            self.engine.set_values_batch(name, row, column, block)
        for number, (address, (sheet, formula)) in enumerate(self.formulas.items()):
            try:
                self.translations[address] = Translator(self.book, sheet, formula, number, laid_out).translation()
            except UncomputableError as refusal:
                self.refused.setdefault(address, str(refusal))
            if address in self.refused:
                text = f"={RESULT}({number},{UNCOMPUTED})"
            else:
                text = f"={RESULT}({number},0)" if address in self.known.blocked else self.translations[address].text
            self.engine.set_formula(sheet.name, *address[1], text)

    def _call(self, number: float, name: str, roles: str, *arguments: Any) -> Block:
        blocks = [
            None if role == "-" else converted(as_block(value), from_engine)
            for role, value in zip(roles, arguments, strict=True)
        ]
        answer = FUNCTIONS[name].answer(*_aligned(blocks, roles))
        address = self.addresses[int(number)]
        # In nested calls the innermost error is the cause, and the others only repeat it.
        if answer.problem and (address not in self.messages or not isinstance(answer.problem, UpstreamError)):
            self.messages[address] = (str(answer.problem), len(answer.rows) == 1)
        return (
            converted(answer.rows, to_engine)
            if len(answer.rows) * len(answer.rows[0]) > 1
            else to_engine(answer.rows[0][0])
        )

    def _result(self, number: float, value: Any) -> Any:
        address = self.addresses[int(number)]
        formula = self.formulas[address][1]
        value = to_engine(ErrorValue.SPILL) if address in self.known.blocked else value
        block = self.arrays[address] = converted(as_block(value), _zero_for_blank)
        if formula.kind in (FormulaKind.ARRAY, FormulaKind.DATA_TABLE) or address in self.refused:
            block = _fitted(block, formula.area)
        return block if 1 < len(block) * len(block[0]) <= LARGEST_SPILL else block[0][0]

    def _block(self, address: Address) -> Block:
        """The values in a formula's cells."""
        name, place = address
        first, formula = self.engine.get_value(name, *place), self.formulas[address][1]
        if address not in self.arrays or failure_of(first) or from_engine(first) is ErrorValue.SPILL:
            return [[first]]
        fixed = formula.kind in (FormulaKind.ARRAY, FormulaKind.DATA_TABLE) or address in self.refused
        return _fitted(self.arrays[address], formula.area) if fixed else self.arrays[address]

    def learned(self) -> _Known:
        refused, blocked, large = dict(self.refused), set(self.known.blocked), {}
        blocks = {address: self._block(address) for address in self.addresses}
        spills = {address: _area(address, block) for address, block in blocks.items() if len(block) * len(block[0]) > 1}
        for address, block in blocks.items():
            formula = self.formulas[address][1]
            if why := next(filter(None, (failure_of(value) for row in block for value in row)), None) or self._misread(
                address, block
            ):
                refused.setdefault(address, why)
            elif (
                address in spills
                and self._is_blocked(address, spills)
                and formula.kind is not FormulaKind.ARRAY
                and address not in refused
            ):
                blocked.add(address)
            elif address in spills and spills[address].size > LARGEST_SPILL:
                large[address] = block
        self._spread([address for address in refused if address not in self.known.refused], refused, spills)
        return _Known(refused, blocked, large)

    def _misread(self, address: Address, block: Block) -> str | None:
        if block[0][0] is None:
            return NOT_SUPPORTED
        if address not in self.arrays and self.engine.inspect_cell(_spelled(address)).cell.spill is not None:
            return "it gives several values, and was saved as a formula of one cell. Enter it as an array formula"
        return None

    def _is_blocked(self, address: Address, spills: Mapping[Address, Area]) -> bool:
        """By what the engine does not know of: merged cells, tables, and anything in the way of a very large spill."""
        sheet, area = self.formulas[address][0], spills[address]
        if area.bottom > ROWS or area.right > COLUMNS or any(map(area.meets, sheet.closed_to_spills)):
            return True
        return area.size > LARGEST_SPILL and (
            any(area.holds(place) for place in itertools.chain(sheet.constants, sheet.formulas) if place != address[1])
            or any(area.meets(other) for owner, other in spills.items() if owner[0] == sheet.name and owner != address)
        )

    def _spread(self, pending: list[Address], refused: dict[Address, str], spills: Mapping[Address, Area]) -> None:
        """Refuse what depends on a refused formula, lest IFERROR or COUNT make a fresh-looking number of it."""
        causes = {address: address for address in pending}
        while pending:
            address = pending.pop()
            for place in spills.get(address, Area.at(address[1])).places():
                for dependent in self.engine.dependents(
                    _spelled((address[0], place)), max_results=2**31, max_work=2**31
                ).dependents:
                    name, cell = split_sheet(dependent.cell)
                    found = (name or "", parse_place(cell))
                    if found in self.formulas and found not in refused:
                        cause = causes[found] = causes[address]
                        refused[found] = f"it depends on {cause[0]}!{place_name(cause[1])}, which could not be computed"
                        pending.append(found)

    def outcome(self, address: Address) -> Outcome:
        sheet, formula = self.formulas[address]
        translation, block = self.translations.get(address, Translation("")), self._block(address)
        whole = self.arrays.get(address, block)
        size = (len(whole), len(whole[0]))
        fixed = formula.kind is FormulaKind.ARRAY
        message, failed_call = self.messages.get(address, (None, False))
        return Outcome(
            sheet,
            formula,
            converted(block, _stored),
            translation.ours,
            translation.pads
            or (fixed and not any(from_engine(value) is ErrorValue.NA for row in whole for value in row)),
            self.refused.get(address),
            message,
            failed_call,
            size if fixed and (size[0] > formula.area.height or size[1] > formula.area.width) else None,
        )


def _runs(constants: Mapping[Place, Stored]) -> Iterator[tuple[Place, list[Stored]]]:
    """Unbroken runs down the columns, which the engine takes far faster than single cells."""
    ordered = sorted(constants, key=lambda place: place[::-1])
    for _, run in itertools.groupby(enumerate(ordered), lambda entry: (entry[1][1], entry[1][0] - entry[0])):
        places = [place for _, place in run]
        yield places[0], [constants[place] for place in places]


def _aligned(blocks: list[Block | None], roles: str) -> list[Block | None]:
    """Whole columns, each cut at its own last cell, made one length again; and whole rows likewise."""
    for role, turn in (("c", list), ("r", lambda block: list(map(list, zip(*block, strict=True))))):
        lines = {place: turn(block) for place, block in enumerate(blocks) if block and roles[place] == role}
        filled = (
            next((len(each) - back for back, line in enumerate(reversed(each)) if line.count(None) < len(line)), 0)
            for each in lines.values()
        )
        length = max([2, *filled])
        for place, each in lines.items():
            blocks[place] = turn(each[:length] + [[None] * len(each[0])] * (length - len(each)))
    return blocks


def _fitted(block: Block, area: Area) -> Block:
    return [[element(block, row, column) for column in range(area.width)] for row in range(area.height)]


def _area(address: Address, block: Block) -> Area:
    return Area.at(address[1], len(block), len(block[0]))


def _spelled(address: Address) -> str:
    return on_sheet(address[0], place_name(address[1]))


def _zero_for_blank(value: Any) -> Any:
    return 0.0 if value is None else value


def _stored(value: Any) -> Stored:
    value = from_engine(value)
    return (
        ErrorValue.NUM
        if isinstance(value, float) and not math.isfinite(value)
        else UNCOMPUTED
        if value is None
        else value
    )
