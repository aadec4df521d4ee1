"""A wall's calc package."""

from collections.abc import Callable, Mapping
from functools import partial

from snailxl.calc.algebra.logic import Words
from snailxl.calc.algebra.working import Working
from snailxl.calc.results import calculation_of
from snailxl.calc.workings.summary import Summary
from snailxl.calc.workings.wall.ground import stored_table
from snailxl.calc.workings.wall.package import WallWorkings
from snailxl.calc.workings.wall.schedule import schedule_working
from snailxl.calc.workings.wall.stability import add_yield
from snailxl.calc.workings.wall.stored import Record
from snailxl.design.report import STRENGTH_CHECKS, left_out
from snailxl.design.study import Study
from snailxl.sheets.drawings.envelopes import draw_envelopes
from snailxl.sheets.drawings.free_body import draw_free_body
from snailxl.sheets.drawings.section import draw_section
from snailxl.sheets.kit.book import Book, Sheet
from snailxl.sheets.kit.lines import add_heading, add_picture, add_stale_line, add_working
from snailxl.sheets.kit.pages import start_sheet
from snailxl.sheets.record import finish, start_data_sheets
from snailxl.sheets.summary import add_checks, add_verdict
from snailxl.sheets.wall.basis import add_basis
from snailxl.sheets.wall.inputs import add_input_sheet
from snailxl.sheets.wall.surfaces import add_surfaces

_SECTION_HEIGHT = 200


def wall_book(
    study: Study,
    *,
    linked: bool = False,
    room: Mapping[str, int] | None = None,
    add_more: Callable[[Book], None] = lambda _: None,
) -> Book:
    """`add_more` adds the sheets of a sizing, sweep or other study after the wall's own."""
    wall = study.wall
    workings, record = study.workings(room, spare=int(linked))
    record.table("identity")
    book = Book(wall.units, wall.title, linked, has_search=True)
    start_data_sheets(book)
    first_page = start_sheet(book, "Summary", "Summary")
    basis = start_sheet(book, "Basis", "Basis of design")
    form = add_input_sheet(book, workings.basis.inputs, wall)

    def add_sheet(name: str, title: str, *parts: Working | None) -> Sheet:
        sheet = start_sheet(book, name, title)
        for part in filter(None, parts):
            add_working(sheet, part)
        return sheet

    add_sheet("Factors", "Factors and section", workings.basis.factor_sheet, workings.section)
    _add_stability(add_sheet("Stability", "Stability"), study, workings)
    if wall.nails:
        nails = add_sheet("Nails", "Nails", workings.basis.nail_sheet)
        analyses = [study.analysis(scenario) for scenario in study.scenarios]
        add_heading(nails, "Strength envelopes")
        add_picture(nails, "picture_envelopes", 150, lambda: draw_envelopes(wall, analyses, 150))
        add_working(nails, workings.forces)
    for scenario, body in workings.free_bodies.items():
        sheet = add_sheet(f"Free body {scenario}", f"Free body, {scenario}")
        add_picture(
            sheet,
            f"picture_body_{scenario}",
            215,
            partial(draw_free_body, wall, study.analysis(scenario), calculation_of(body), 215),
        )
        add_working(sheet, body)
    for name, title, working in (
        ("Facing", "Facing", workings.basis.facing_sheet),
        ("Corrosion", "Corrosion", workings.basis.corrosion_sheet),
        ("Stages", "Construction stages", workings.stages),
    ):
        if working:
            add_sheet(name, title, working)
    shaking = Working("external", workings.basis.inputs)
    add_yield(shaking, record, study.scenarios[-1])
    add_stale_line(
        add_sheet("External", "External checks and advice", workings.external, shaking), "yield acceleration"
    )
    if workings.stretches:
        add_sheet(
            "Schedule", "Hand-over and nail schedule", schedule_working(workings.basis, workings.stretches)
        )

    _add_first_page(first_page, study, workings, record)
    # Last, so that every cell of the wall's own lies where it would with no study.
    book.adds_study = True
    add_more(book)
    book.adds_study = False
    add_basis(basis, wall)
    add_surfaces(book, study)
    finish(book, form, record.used.values())
    return book


def _add_stability(sheet: Sheet, study: Study, workings: WallWorkings) -> None:
    for scenario, working in workings.stability.items():
        heading = add_heading(sheet, f"The critical surface, {scenario}")
        sheet.lines[heading - 1].starts_page = True
        draw = partial(draw_section, study.wall, study.analysis(scenario), _SECTION_HEIGHT)
        add_picture(sheet, f"picture_{scenario}", _SECTION_HEIGHT, draw)
        add_working(sheet, working)


def _add_first_page(sheet: Sheet, study: Study, workings: WallWorkings, record: Record) -> None:
    checks = [check for working in workings.all for check in working.checks]
    strength = [
        check for working in workings.all if working.name in STRENGTH_CHECKS for check in working.checks
    ]
    summary = Summary(workings.basis.inputs, workings.all, checks)
    add_verdict(sheet, summary, Words("Governs: ", summary.governing(strength)))
    # The drawing takes what room the list of checks leaves.
    height = min(max(455 - 11.25 * len(summary.table.rows), 150), 270)
    add_picture(
        sheet,
        "picture_summary",
        height,
        partial(draw_section, study.wall, study.analysis(study.governing), height),
    )
    lists = {
        "Not checked": summary.not_checked(left_out(study)),
        "To review": summary.to_review(),
        "Changed factors": summary.changed(),
    }
    add_checks(sheet, summary, lists)
    warnings = Working("summary", workings.basis.inputs)
    stored_table(warnings, "warnings", record.table("warnings"))
    add_working(sheet, warnings)
