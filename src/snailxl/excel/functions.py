"""Every SN_ function. The add-in, headless recalculation and the function reference all come from this table."""

from collections.abc import Callable, Iterator

from snailxl.calc.algebra.equation import Equation
from snailxl.calc.algebra.formula import literal
from snailxl.calc.registry import EQUATIONS, TOPICS
from snailxl.excel.signature import UNITS, Parameter, WorksheetFunction, described
from snailxl.excel.wall_functions import WALL_FUNCTIONS
from snailxl.model import units as u
from snailxl.model.cells import CellValue
from snailxl.model.entries import ANY, Number, as_number
from snailxl.model.errors import InputError

_OPTIONAL_UNITS = Parameter("units", '"US" or "SI"; needed only to read a typed unit', optional=True)
_BY_LABEL = {
    quantity.unit(system).label: (quantity, system)
    for quantity in vars(u).values()
    if isinstance(quantity, u.Quantity) and quantity is not u.COUNT
    for system in u.SYSTEMS
}


def _closed_form(equation: Equation, topic: str) -> WorksheetFunction:
    parameters = [
        Parameter(
            a.name,
            described(a.entry) + ("" if a.default is None else f"; blank: {a.default:g}"),
            a.default is not None,
        )
        for a in equation.arguments
    ]
    units_at = equation.required_count if equation.needs_units else len(parameters)
    parameters.insert(units_at, UNITS if equation.needs_units else _OPTIONAL_UNITS)
    name = f"SN_{equation.name.upper()}"

    def call(*values: CellValue) -> float | str:
        if len(values) > len(parameters):
            raise InputError.at(name, f"takes at most {len(parameters)} arguments")
        given = [None if value == "" else value for value in values]
        units = given.pop(units_at) if units_at < len(given) else None
        return equation(*given, units=units)

    arguments = [
        f"{value:.6g}" if isinstance(value, float) else literal(value) for value in equation.example[0]
    ]
    arguments[units_at:units_at] = [literal(equation.example_units)] * equation.needs_units
    gives = (
        described(equation.result).removeprefix(equation.result.label) if as_number(equation.result) else ""
    )
    summary = f"{equation.summary} {'Result in ' + gives.strip(' ()') + '.' if gives else ''}".strip()
    example = f"{name}({','.join(arguments)})", equation.example[1]
    return WorksheetFunction(name, topic, summary, tuple(parameters), call, example, equation.source)


def _number(text: CellValue, unit: CellValue) -> float:
    label = {"deg": "°", "in2": "in²", "mm2": "mm²", "kN/m3": "kN/m³", "None": ""}.get(str(unit), str(unit))
    if label not in _BY_LABEL:
        raise InputError.at("unit", f"must be one of {', '.join(filter(None, _BY_LABEL))}")
    quantity, system = _BY_LABEL[label]
    try:
        number: float = Number("", "", quantity, ANY).read(text, system)
    except ValueError as error:
        raise InputError.at("text", str(error)) from None
    return number


def _functions() -> Iterator[WorksheetFunction]:
    yield from WALL_FUNCTIONS
    for topic, module in TOPICS.items():
        yield from (
            _closed_form(e, topic) for e in EQUATIONS.values() if e.body.__module__ == module.__name__
        )
    parameters = (
        Parameter("text", "A number, perhaps with its unit"),
        Parameter("unit", "The unit wanted, such as ft, mm or kPa"),
    )
    summary = "A typed value, such as 150 mm or 12'-6\", as a number in the unit wanted."
    yield WorksheetFunction(
        "SN_NUMBER", "Typed values", summary, parameters, _number, ('SN_NUMBER("6 in","mm")', 152.4)
    )


FUNCTIONS = {function.name: function for function in _functions()}
CALLS: dict[str, Callable[..., object]] = {name: function.call for name, function in FUNCTIONS.items()}
