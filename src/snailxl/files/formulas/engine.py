"""formualizer, with the hooks that translated formulas call, speaking in snailxl's cell values."""

import inspect
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import formualizer

from snailxl.files.formulas.digits import number_as_text, to_15_digits
from snailxl.files.formulas.resolve import Cell
from snailxl.files.formulas.syntax import UnsupportedError, unreadable
from snailxl.files.formulas.translate import ANSWERS_SHEET, needs_array_entry
from snailxl.files.refs import Area, Position, cell_name
from snailxl.model.cells import CellError, CellValue
from snailxl.model.errors import SnailxlError

Functions = Mapping[str, Callable[..., object]]

CIRCULAR = CellError("#CIRC!")
NOT_IMPLEMENTED = CellError("#N/IMPL!")

_ERRORS = {
    "Null": CellError("#NULL!"),
    "Div": CellError("#DIV/0!"),
    "Value": CellError("#VALUE!"),
    "Ref": CellError("#REF!"),
    "Name": CellError("#NAME?"),
    "Num": CellError("#NUM!"),
    "Na": CellError("#N/A"),
    "Spill": CellError("#SPILL!"),
    "Calc": CellError("#CALC!"),
    "Circ": CIRCULAR,
}
_KINDS = {error: kind for kind, error in _ERRORS.items()}


@dataclass(frozen=True)
class Failure:
    """Why one of our functions refused."""

    message: str
    was_given_an_error: bool


class Engine:
    """What happens while a formula runs is noted under the number that it was translated with."""

    def __init__(self, sheets: list[str], functions: Functions, *, uses_1904_dates: bool) -> None:
        self.failures: dict[int, Failure] = {}
        self.refusals: dict[int, UnsupportedError] = {}
        self.arrays: dict[int, list[list[Any]]] = {}
        self._crash: BaseException | None = None
        self._book = _new_workbook(uses_1904_dates)
        for sheet in [*sheets, ANSWERS_SHEET]:
            self._book.add_sheet(sheet)
        hooks: Functions = {
            "_X.BLANK": lambda: None,
            "_X.BLOCKED": lambda _: _to_engine(_ERRORS["Spill"]),
            "_X.FOUND": self._found,
            "_X.ITEM": self._item,
            "_X.KEEP": self._keep,
            "_X.ONE": self._one,
            "_X.ROUND": partial(_each_number, to_15_digits),
            "_X.TEXT": partial(_each_number, number_as_text),
            **{name: partial(self._call, name, function) for name, function in functions.items()},
        }
        for name, hook in hooks.items():
            self._book.register_function(name, partial(self._watched, hook))

    def set_values(self, sheet: str, values: Mapping[Position, CellValue]) -> None:
        # One call for each run of neighbours in a row is several times quicker than one for each cell.
        runs: list[tuple[int, int, list[object]]] = []
        following = None
        for (row, column), value in values.items():
            if (row, column) != following:
                runs.append((row, column, []))
            runs[-1][2].append(_to_engine(value))
            following = (row, column + 1)
        for row, column, run in runs:
            self._book.set_values_batch(sheet, row, column, [run])

    def set_formula(self, cell: Cell, number: int, text: str) -> None:
        try:
            self._book.set_formula(*cell, text)
        except Exception:  # formualizer has no common class for the ways in which it rejects a formula
            self.refusals[number] = unreadable()

    def share_array(self, area: Area, number: int) -> None:
        """Give each further cell of an array formula its item. Citing the first cell puts it in order."""
        first = cell_name(area.row, area.column)
        for row, column in list(area.positions())[1:]:
            item = f"=_X.ITEM({number},{row - area.row},{column - area.column},{first})"
            self._book.set_formula(area.sheet, row, column, item)

    def evaluate(self) -> None:
        try:
            self._book.evaluate_all()
        except Exception as error:
            if self._crash is None:
                raise SnailxlError(f"the workbook's formulas could not be calculated: {error}") from error
        if self._crash is not None:
            raise self._crash

    def value(self, cell: Cell) -> CellValue:
        return _from_engine(self._book.get_value(*cell))

    def close(self) -> None:
        """The hooks and the workbook hold each other, where the garbage collector can't see it."""
        del self._book

    def _watched(self, hook: Callable[..., object], *args: object) -> object:
        """formualizer would turn a bug, or Ctrl+C, into a #VALUE! that IFERROR could hide."""
        if self._crash is None:
            try:
                return hook(*args)
            except BaseException as error:
                self._crash = error
        return None

    def _call(self, name: str, function: Callable[..., object], number: float, *raw: Any) -> object:
        args = [_argument(value) for value in raw]
        try:
            return _result(function(*args))
        except SnailxlError as error:
            message = str(error)
        except TypeError:
            if _accepts(function, args):
                raise
            message = f"{name} can't take {len(args)} argument{'' if len(args) == 1 else 's'}"
        given_error = any(isinstance(item, dict) for value in raw for row in _rows(value) for item in row)
        self.failures.setdefault(int(number), Failure(message, given_error))
        return _to_engine(_ERRORS["Value"])

    def _keep(self, number: float, result: Any) -> object:
        self.arrays[int(number)] = _rows(result)
        return self._item(number, 0, 0, None)

    def _item(self, number: float, row: float, column: float, first: object) -> object:
        if int(number) not in self.arrays:  # the formula never ran
            return first
        rows = self.arrays[int(number)]
        try:
            # As in Excel, a result that is one row high or one column wide repeats to fill the area.
            items = rows[int(row) if len(rows) > 1 else 0]
            item = items[int(column) if len(items) > 1 else 0]
        except IndexError:
            return _to_engine(_ERRORS["Na"])
        return 0.0 if item is None else item

    def _one(self, number: float, result: Any) -> object:
        rows = _rows(result)
        if len(rows) != 1 or len(rows[0]) != 1:
            self.refusals[int(number)] = needs_array_entry()
            return None
        if isinstance(rows[0][0], dict) and _from_engine(rows[0][0]) == NOT_IMPLEMENTED:
            self.refusals[int(number)] = not_implemented()
        return rows[0][0]

    def _found(self, number: float, height: object) -> bool:
        if isinstance(height, dict):
            reason = "snailxl can follow INDIRECT only to a plain address in this workbook"
            self.refusals[int(number)] = UnsupportedError("#REF!", reason)
        return True


def not_implemented() -> UnsupportedError:
    return UnsupportedError("#VALUE!", "snailxl can't calculate a formula of this form")


def _new_workbook(uses_1904_dates: bool) -> Any:
    options = formualizer.EvaluationConfig()
    options.enable_parallel = False  # our functions need the interpreter's lock anyway
    options.cycle_detection = "runtime"  # like Excel, ignore a loop through a branch that isn't taken
    options.date_system = "1904" if uses_1904_dates else "1900"
    book = formualizer.Workbook(
        config=formualizer.WorkbookConfig(eval_config=options, enable_changelog=False)
    )
    book.set_temporal_egress("serial")
    return book


def _rows(value: Any) -> list[list[Any]]:
    return value if isinstance(value, list) else [[value]]


def _each_number(convert: Callable[[float], object], value: Any) -> object:
    if isinstance(value, list):
        return [_each_number(convert, item) for item in value]
    return convert(value) if type(value) in (float, int) else value


def _argument(value: Any) -> CellValue | list[list[CellValue]]:
    if not isinstance(value, list):
        return _from_engine(value)
    rows = [[_from_engine(item) for item in row] for row in value]
    return rows[0][0] if len(rows) == 1 and len(rows[0]) == 1 else rows


def _result(value: Any) -> object:
    if not isinstance(value, list | tuple):
        return _to_engine("" if value is None else value)
    width = max(map(len, value), default=0)
    if not width:
        return ""
    return [[_result(item) for item in row] + [""] * (width - len(row)) for row in value]


def _from_engine(value: Any) -> CellValue:
    if isinstance(value, dict):
        return _ERRORS.get(value["kind"], NOT_IMPLEMENTED)
    if value is None or isinstance(value, str | bool):
        return value
    if not isinstance(value, float | int):
        return NOT_IMPLEMENTED
    return float(value) if math.isfinite(value) else _ERRORS["Num"]


def _to_engine(value: Any) -> object:
    if value is None or isinstance(value, str | bool):
        return value
    if isinstance(value, CellError):
        return {"type": "Error", "kind": _KINDS.get(value, "Value")}
    if getattr(value, "dtype", None) == "bool":  # numpy's, which would otherwise become 1 or 0
        return bool(value)
    return float(value) if math.isfinite(value) else _to_engine(_ERRORS["Num"])


def _accepts(function: Callable[..., object], args: list[Any]) -> bool:
    try:
        inspect.signature(function).bind(*args)
    except TypeError:
        return False
    return True
