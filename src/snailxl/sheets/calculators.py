"""The workbook of one calculator: inputs, the OK / NG summary, then the working. Every cell of it is live."""

from collections.abc import Mapping
from copy import copy

from snailxl.calc.algebra.lines import Check, Heading
from snailxl.calc.algebra.working import Working
from snailxl.calc.bond_guidance import bond_guidance
from snailxl.calc.calculators import working_for
from snailxl.calc.workings.facing.designs import designs_working
from snailxl.calc.workings.facing.printed_tables import tables_working
from snailxl.calc.workings.headline import headline
from snailxl.calc.workings.load_schedule import SITE_HEADING
from snailxl.calc.workings.summary import Summary
from snailxl.model.base import Document
from snailxl.model.keys import defined_name, to_path, value_at
from snailxl.sheets.form import ByScenario, Form, InputTable, Item, Remark, keys_under
from snailxl.sheets.kit.book import Book, Sheet
from snailxl.sheets.kit.lines import LEGEND, add_heading, add_text, add_working
from snailxl.sheets.kit.pages import start_sheet
from snailxl.sheets.record import finish, start_data_sheets
from snailxl.sheets.summary import add_checks, add_verdict

Sections = dict[str, list[Item]]

_SHEET_NAMES = {
    "facing": "Facing",
    "nail": "Nail",
    "corrosion": "Corrosion",
    "kzp5": "KZP5",
    "load-test": "Load test",
}
_ROOMY = {"kzp5": ("nails.rows", 10), "load-test": ("test.readings", 32)}
TITLE_BLOCK = [
    f"project.{name}"
    for name in ("client", "name", "number", "subject", "by", "date", "checked_by", "checked_date")
]
FILE_KEYS: list[Item] = ["units", "kind", "format"]
FACING_FACTORS = ByScenario(tuple(f"facing.factors.*.{mode}" for mode in ("flexure", "punching", "stud")))

# The inputs and the eight checks of the ODOT calc sheet, in its order.
_ODOT_INPUTS: list[Item] = [
    *("nails.t_max", "nails.vertical_spacing", "nails.horizontal_spacing"),
    *(
        f"facing.temporary.{name}"
        for name in ("horizontal_walers", "horizontal_waler_bar", "vertical_walers", "vertical_waler_bar")
    ),
    *(f"facing.temporary.{name}" for name in ("mesh", "thickness", "concrete_strength", "yield_strength")),
    *(
        f"facing.permanent.{name}"
        for name in ("bar", "bar_spacing", "concrete_strength", "yield_strength", "thickness")
    ),
    *(f"facing.studs.{name}" for name in ("count", "size", "length", "head_thickness", "grade", "spacing")),
    *("facing.plate.width", "facing.plate.thickness"),
]
_ODOT_CHECKS = (
    *("temporary_midspan_ratio", "temporary_head_ratio", "permanent_ratio", "permanent_stud"),
    *("temporary_flexure", "permanent_flexure", "temporary_punching", "permanent_punching"),
)


def calculator_book(
    document: Document, *, linked: bool = False, room: Mapping[str, int] | None = None
) -> Book:
    working = working_for(document, {**_room(document), **(room or {})})
    inputs = working.inputs
    book = Book(document.units, document.title, linked)
    start_data_sheets(book)
    sheet = start_sheet(book, _SHEET_NAMES[document.kind], document.title)
    form = Form(sheet, inputs)
    main, further = _sections(document)
    for title, items in main.items():
        form.section(title, items)

    summary = Summary(inputs, [working], _ordered_checks(working))
    form.section("Summary", [])
    add_verdict(sheet, summary, headline(working, summary))
    add_checks(sheet, summary, {"To review": summary.to_review(), "Changed factors": summary.changed()})
    for title, items in further.items():
        form.section(title, items)
    form.section("Title block and file", [*TITLE_BLOCK, *FILE_KEYS])
    form.folded_section("Other project fields", keys_under(type(document), "project", TITLE_BLOCK))
    form.close()

    add_text(sheet, LEGEND)
    _add_workings(sheet, working)
    finish(book, form)
    return book


def _room(document: Document) -> dict[str, int]:
    """Rows to offer in the longest tables, since an engineer with only Excel can't add any."""
    key, rows = _ROOMY.get(document.kind, ("", 0))
    used = len(value_at(document, to_path(key))) if key else 0
    return {defined_name(key): rows} if rows > used + 1 else {}


def _add_workings(sheet: Sheet, working: Working) -> None:
    book, inputs = sheet.book, working.inputs
    if working.name == "test":
        office, site = copy(working), copy(working)
        start = working.lines.index(Heading(SITE_HEADING))
        office.lines, site.lines = working.lines[:start], working.lines[start:]
        add_working(sheet, office)
        add_working(start_sheet(book, "Schedule", "Load test schedule"), site)
        return
    add_working(sheet, working)
    if working.name == "nail":
        add_heading(sheet, "Presumptive bond strengths, for guidance (GEC 7 Tables 4.4 and 4.5)")
        for line in bond_guidance(book.system):
            add_text(sheet, line)
    if working.name == "facing":
        add_working(sheet, tables_working(inputs))
        spacings = inputs["nails.horizontal_spacing"], inputs["nails.vertical_spacing"]
        designs = designs_working(working, spacings)
        add_working(start_sheet(book, "Designs", "Suggested facing designs"), designs)


def _ordered_checks(working: Working) -> list[Check]:
    first = _ODOT_CHECKS if working.name == "facing" else ()
    return sorted(
        working.checks, key=lambda check: first.index(check.name) if check.name in first else len(first)
    )


def _sections(document: Document) -> tuple[Sections, Sections]:
    """The inputs that stand before the summary, and those after it."""

    def under(prefix: str, without: list[Item] | None = None) -> list[Item]:
        return [*keys_under(type(document), prefix, without or ())]

    match document.kind:
        case "facing":
            has_design = value_at(document, ("facing", "design")) is not None
            choices: list[Item] = ["method", "facing.edition", "facing.flexure", "facing.temporary_only"]
            design: list[Item] = ["facing.design"]
            rest = [
                key
                for table in ("nails", "facing.temporary", "facing.permanent", "facing.studs")
                for key in under(table, _ODOT_INPUTS)
            ]
            return {"Inputs": [*design * has_design, *_ODOT_INPUTS]}, {
                "Method": choices,
                "Further inputs, which may be left blank": rest,
                "Bearing plate, for its four checks": under("facing.plate", _ODOT_INPUTS),
                "Factors, where they differ from the defaults": [
                    FACING_FACTORS,
                    *under("facing.factors.plate"),
                ],
            }
        case "nail":
            extras = {
                "Tieback": under("tieback"),
                "Geogrid": under("geogrid"),
                "Tension crack": under("crack"),
            }
            return {
                "Inputs": under("nail"),
                "Reduction factors, where they differ from the defaults": under("factors"),
                **extras,
            }, {}
        case "corrosion":
            return {"The bar": under("nail"), "The ground and the service life": under("corrosion")}, {}
        case "kzp5":
            walls = [*under("wall"), *under("soil"), *under("loads"), *under("kzp5")]
            return {
                "Inputs": walls,
                "Nails": [*under("nails"), InputTable("nails.rows", "Tiers, from the top")],
            }, {}
    readings: list[Item] = [
        Remark("List the readings in order. Leave the table empty to print a schedule."),
        InputTable("test.readings"),
    ]
    return {"The test": [*under("test"), *under("nail")]}, {
        "Readings": readings,
        "Other tests, for the statistics": [InputTable("other_tests")],
    }
