"""The worksheet functions of a whole wall. All the calls on one input block share its searches."""

from dataclasses import replace
from functools import lru_cache
from typing import Any

from snailxl.calc.workings.wall.stored import SCENARIO_TABLES, WALL_TABLES
from snailxl.design.report import Report, report_of
from snailxl.design.study import Study
from snailxl.excel.signature import UNITS, Parameter, WorksheetFunction, described
from snailxl.files.workbook_inputs import read_grid
from snailxl.model import common as c
from snailxl.model.base import SCENARIO
from snailxl.model.cells import CellError, CellValue, Grid
from snailxl.model.edit import fingerprint
from snailxl.model.entries import Choice, Number, Range
from snailxl.model.errors import InputError, Problem, SnailxlError
from snailxl.model.keys import entry_at, put, to_path
from snailxl.model.parse import parse
from snailxl.model.units import COUNT
from snailxl.model.wall import Wall
from snailxl.stability.analysis import as_wall, scenario_of
from snailxl.stability.results import Analysis

_TOPIC = "Stability"
_HELD = "the nails alone hold every mass, so there is no finite F or critical surface"
_RESULTS = (
    *("fos", "grid_fos", "required", "t_max", "t0", "facing_resistance", "node", "bend_x", "bend_y", "depth"),
    *("crack_depth", "above_toe_fos", "sliding", "heave", "verdict"),
)
_RESULT = Choice("Which result", options=_RESULTS)
_NAIL_RESULT = Choice("Which result", options=("force", "stress", "mode"))
_TABLE = Choice("Which table", options=(*SCENARIO_TABLES, *WALL_TABLES))
_ROWS = Number("Rows", "", COUNT, Range(1, 100_000), whole=True)

_INPUTS = Parameter("inputs", "A wall's whole input block: the range named inputs", is_range=True)
_SCENARIO = Parameter("scenario", '"temporary", "permanent" or "seismic"')


class _Keyed:
    """A wall that equals any other with the same fingerprint, so that a new title costs no search."""

    def __init__(self, wall: Wall) -> None:
        self.wall, self._key = wall, fingerprint(wall)

    def __hash__(self) -> int:
        return hash(self._key)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Keyed) and self._key == other._key


@lru_cache(maxsize=64)
def _study_of(keyed: _Keyed) -> Study:
    return Study(keyed.wall)


@lru_cache(maxsize=8)
def _read(rows: tuple[tuple[tuple[type, CellValue], ...], ...]) -> _Keyed | InputError:
    block = read_grid([[value for _, value in row] for row in rows])
    try:
        return _Keyed(as_wall(block.document()))
    except InputError as error:
        return error


def study_of(inputs: Grid | CellValue) -> Study:
    rows: Grid = [[inputs]] if inputs is None or isinstance(inputs, str | float | int | CellError) else inputs
    # With its type, because TRUE equals 1.
    found = _read(tuple(tuple((type(value), value) for value in row) for row in rows))
    if isinstance(found, InputError):
        raise InputError(*found.problems)
    return _study_of(found)


def forget_walls() -> None:
    """Drop the cached searches."""
    for cache in (_read, _study_of, _report):
        cache.cache_clear()


@lru_cache(maxsize=8)
def _report(study: Study) -> Report:
    return report_of(study)


def _argument(name: str, entry: Choice | Number, value: CellValue) -> Any:
    try:
        return entry.read(value, None)
    except ValueError as error:
        raise InputError.at(name, str(error)) from None


def _analysis(study: Study, scenario: CellValue) -> Analysis:
    # A blank cell must not pass for a scenario left unnamed.
    return study.analysis(scenario_of(study.wall, "" if scenario is None else scenario))


def _or_error(value: float | str | None, cause: str) -> float | str:
    if value is None:
        raise SnailxlError(cause)
    return value


def fos(inputs: Grid, scenario: CellValue) -> float | str:
    return _or_error(_analysis(study_of(inputs), scenario).fos, _HELD)


def result(inputs: Grid, scenario: CellValue, item: CellValue) -> float | str:
    study = study_of(inputs)
    a, name = _analysis(study, scenario), _argument("item", _RESULT, item)
    if name == "verdict":
        return "OK" if _report(study).ok else "NG"
    if name in ("sliding", "heave"):
        found = (
            check.capacity for check in _report(study).checks if check.name == f"external_{a.scenario}_{name}"
        )
        return _or_error(next(found, None), f"{name} is not checked in this scenario")
    if name == "above_toe_fos":
        return _or_error(a.above_toe.fos if a.above_toe else None, "no surface above the toe has a finite F")
    if name in ("node", "bend_x", "bend_y", "depth"):
        place = (
            {
                "node": a.surface.node,
                "bend_x": a.surface.bend[0],
                "bend_y": a.surface.bend[1],
                "depth": a.surface.depth,
            }
            if a.surface
            else {}
        )
        return _or_error(place.get(name), _HELD)
    return _or_error(getattr(a, name), _HELD if name.endswith("fos") else "the wall has no nails")


def nail(inputs: Grid, scenario: CellValue, row: CellValue, item: CellValue) -> float | str:
    nails, number = _analysis(study_of(inputs), scenario).nails, _argument("row", _ROWS, row)
    if number > len(nails):
        raise InputError.at("row", f"there is no row {number}; the wall has {len(nails)}")
    value: float | str = getattr(nails[number - 1], _argument("item", _NAIL_RESULT, item))
    return value


def nodes(inputs: Grid, scenario: CellValue) -> list[list[object]]:
    study = study_of(inputs)
    rows = study.table("nodes", _analysis(study, scenario).scenario)
    return [[entry.label for entry in SCENARIO_TABLES["nodes"].values()], *([*row] for row in rows)]


def table(inputs: Grid, scenario: CellValue, name: CellValue, rows: CellValue) -> list[list[object]]:
    study, which, room = study_of(inputs), _argument("table", _TABLE, name), _argument("rows", _ROWS, rows)
    found = study.table(which, _analysis(study, scenario).scenario if which in SCENARIO_TABLES else "")
    if len(found) > room:
        raise SnailxlError(
            f"the {which} table now needs {len(found)} rows, and has {room}. Press Run, or run snailxl build"
        )
    blank: list[object] = [None] * len((SCENARIO_TABLES | WALL_TABLES)[which])
    return [*([*row] for row in found), *[blank] * (room - len(found))]


def problems(inputs: Grid) -> str:
    try:
        study = study_of(inputs)
        for scenario in study.scenarios:
            study.analysis(scenario)
    except SnailxlError as error:
        return "; ".join(str(error).splitlines())[:250]
    return ""


def yield_acceleration(inputs: Grid) -> float | str:
    return _or_error(study_of(inputs).yielding.kh, "F stays above 1 up to 1 g")


_UNIFORM = {
    "height": "wall.height",
    "unit_weight": "soil[1].unit_weight",
    "friction_angle": "soil[1].friction_angle",
    "cohesion": "soil[1].cohesion",
    "bond_strength": "soil[1].bond_strength",
    "hole_diameter": "nails.hole_diameter",
    "nail_length": "nails.length",
    "inclination": "nails.inclination",
    "bar_area": "nails.bar_area",
    "yield_strength": "nails.yield_strength",
    "horizontal_spacing": "nails.horizontal_spacing",
    "vertical_spacing": "nails.vertical_spacing",
    "first_depth": "nails.first_depth",
    "row_count": "nails.count",
    "facing_resistance": "facing.resistance.permanent",
    "units": "units",
}
_UNIFORM_OPTIONS = {
    "surcharge": "loads.surcharges[1].load_begin",
    "backslope": "ground.above[1].angle",
    "face_angle": "wall.face_angle",
    "kh": "loads.kh",
    "method": "method",
}


def fos_uniform(*values: CellValue) -> float | str:
    names = [*_UNIFORM, "scenario", *_UNIFORM_OPTIONS]
    if len(values) > len(names):
        raise InputError.at("SN_FOS_UNIFORM", f"takes at most {len(names)} arguments")
    given = {name: value for name, value in zip(names, values, strict=False) if value not in (None, "")}
    if blank := [Problem(name, "is blank") for name in _UNIFORM if name not in given]:
        raise InputError(*blank)
    scenario = _argument("scenario", SCENARIO, given.pop("scenario", "permanent"))
    if ("kh" in given and given["kh"] != 0) != (scenario == "seismic"):
        raise InputError.at("kh", "must be above 0 in the seismic scenario, and blank in the others")
    keys = _UNIFORM | _UNIFORM_OPTIONS | {"facing_resistance": f"facing.resistance.{scenario}"}
    data: dict[str, Any] = {"format": 1}
    for name, value in given.items():
        put(data, to_path(keys[name]), value)
    if "surcharge" in given:
        data["loads"]["surcharges"][0] |= {"begin": 0, "end": 1e6}
    try:
        wall = as_wall(parse(data))
    except InputError as error:
        arguments = {key: name for name, key in keys.items()}
        raise InputError(
            *(Problem(arguments.get(p.where, p.where), p.cause) for p in error.problems)
        ) from None
    return _or_error(_study_of(_Keyed(wall)).analysis(scenario).fos, _HELD)


def _uniform_parameters() -> tuple[Parameter, ...]:
    def help_for(name: str, key: str) -> str:
        return described(
            replace(c.FACING_RESISTANCE, label="Allowable or factored facing resistance")
            if name == "facing_resistance"
            else entry_at(Wall, to_path(key))
        )

    required = [
        UNITS if name == "units" else Parameter(name, help_for(name, key)) for name, key in _UNIFORM.items()
    ]
    options = [Parameter(name, help_for(name, key), optional=True) for name, key in _UNIFORM_OPTIONS.items()]
    options[0] = replace(
        options[0], help=described(replace(c.SURCHARGE, label="Surcharge over all the ground behind"))
    )
    return (*required, Parameter("scenario", f"{_SCENARIO.help}; blank: permanent", optional=True), *options)


# The examples that take `inputs` are for the wall of the FHWA design example, tests/cases/plain.toml.
WALL_FUNCTIONS = (
    WorksheetFunction(
        "SN_FOS",
        _TOPIC,
        "The lowest factor of safety; under LRFD, the capacity/demand ratio. Global stability is not covered.",
        (_INPUTS, _SCENARIO),
        fos,
        ('SN_FOS(inputs,"permanent")', 1.235),
    ),
    WorksheetFunction(
        "SN_RESULT",
        _TOPIC,
        "Any other result of the same search, in the wall's units. The verdict is OK or NG, on every check of the wall.",
        (_INPUTS, _SCENARIO, Parameter("item", ", ".join(_RESULTS))),
        result,
        ('SN_RESULT(inputs,"permanent","t0")', 17.85),
    ),
    WorksheetFunction(
        "SN_NAIL",
        _TOPIC,
        "One row's force (kip or kN), stress (ksi or MPa) or controlling mode, on the critical surface.",
        (
            _INPUTS,
            _SCENARIO,
            Parameter("row", "The row, from 1 at the top"),
            Parameter("item", "force, stress or mode"),
        ),
        nail,
        ('SN_NAIL(inputs,"permanent",5,"force")', 25.0),
    ),
    WorksheetFunction(
        "SN_NODES",
        _TOPIC,
        "The lowest grid surface at each of the 11 nodes, as a table with headings.",
        (_INPUTS, _SCENARIO),
        nodes,
        ('INDEX(SN_NODES(inputs,"permanent"),12,2)', 45),
    ),
    WorksheetFunction(
        "SN_YIELD_ACCELERATION",
        _TOPIC,
        "The seismic coefficient at which F is 1, with the factors of the wall's last scenario.",
        (_INPUTS,),
        yield_acceleration,
        ("ROUND(SN_YIELD_ACCELERATION(inputs),1)", 0.1),
    ),
    WorksheetFunction(
        "SN_FOS_UNIFORM",
        _TOPIC,
        "The lowest factor of safety of a wall in one soil, with equal rows of nails and default factors.",
        _uniform_parameters(),
        fos_uniform,
        ('SN_FOS_UNIFORM(25,120,30,0,15,6,35,20,0.7854,75,5,5,2.5,5,30,"US",,250)', 1.252),
    ),
    WorksheetFunction(
        "SN_PROBLEMS",
        _TOPIC,
        "What is wrong with a wall's inputs, in words; empty if nothing is.",
        (_INPUTS,),
        problems,
        ("LEN(SN_PROBLEMS(inputs))", 0),
    ),
    WorksheetFunction(
        "SN_TABLE",
        _TOPIC,
        "One of the tables that a linked workbook's sheets are worked from, padded with blank rows.",
        (
            _INPUTS,
            replace(_SCENARIO, help=f"{_SCENARIO.help}; empty for a table of the whole wall"),
            Parameter("table", ", ".join(_TABLE.options)),
            Parameter("rows", "How many rows to fill"),
        ),
        table,
        ('INDEX(SN_TABLE(inputs,"permanent","extent",1),1,1)', 5),
    ),
)
