"""What Excel needs to know of a worksheet function."""

from collections.abc import Callable
from dataclasses import dataclass

from snailxl.model.entries import Entry, as_number


@dataclass(frozen=True)
class Parameter:
    name: str
    help: str
    optional: bool = False
    is_range: bool = False


@dataclass(frozen=True)
class WorksheetFunction:
    """`call` takes a CellValue for each cell (None for a blank or omitted one) and a list of rows for a range.

    It gives a value or a list of rows, or raises SnailxlError with the reason.
    """

    name: str
    topic: str
    summary: str
    parameters: tuple[Parameter, ...]
    call: Callable[..., object]
    # A formula, and the value that a publication or a hand calculation gives for it.
    example: tuple[str, float | str]
    source: str = ""


def described(entry: Entry) -> str:
    """The entry's label, with its units in both systems or its choices."""
    number = as_number(entry)
    if number is not entry:
        return f"{entry.label}: {entry.expected(None)}"
    units = " or ".join(
        dict.fromkeys(unit.label for unit in (number.quantity.us, number.quantity.si) if unit.label)
    )
    return f"{entry.label} ({units.replace('°', 'degrees')})" if units else entry.label


UNITS = Parameter("units", '"US" or "SI"')
