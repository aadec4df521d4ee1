"""The page that a principal signs from."""

from functools import partial

from snailxl.calc.algebra.logic import Words, where
from snailxl.calc.algebra.working import Working
from snailxl.calc.workings.summary import Summary
from snailxl.calc.workings.wall.ground import stored_table
from snailxl.calc.workings.wall.package import WallWorkings
from snailxl.calc.workings.wall.stored import Record
from snailxl.design.report import STRENGTH_CHECKS, left_out
from snailxl.design.study import Study
from snailxl.sheets.drawings.section import draw_section
from snailxl.sheets.kit import styles as s
from snailxl.sheets.kit.book import Sheet
from snailxl.sheets.kit.lines import add_picture, add_text, add_working
from snailxl.sheets.kit.pages import body_height
from snailxl.sheets.kit.tables import ROW_HEIGHT
from snailxl.sheets.summary import add_checks, add_verdict

# What all but the drawing and the rows of checks take, with a few warnings.
_OTHER_HEIGHT = 190


def add_first_page(sheet: Sheet, study: Study, workings: WallWorkings, record: Record) -> None:
    """Call this once the sheets that work the checks are complete."""
    inputs, wall = workings.basis.inputs, study.wall
    checks = [check for working in workings.all for check in working.checks]
    strength = [check for w in workings.all if w.name in STRENGTH_CHECKS for check in w.checks]
    summary = Summary(inputs, workings.all, checks)
    governing = summary.governing(strength)
    add_verdict(sheet, summary, where(governing.equals(""), "", Words("Governs: ", governing)))

    # Not from the remarks' lengths: a new search must find the drawing's place the same size.
    height = min(max(body_height(sheet) - _OTHER_HEIGHT - ROW_HEIGHT * len(summary.table.rows), 150), 300)
    draw = partial(draw_section, wall, study.analysis(study.governing), height)
    add_picture(sheet, "picture_summary", height, draw)
    measure = "factor of safety" if wall.method == "ASD" else "capacity/demand ratio or factor of safety"
    add_text(
        sheet, f"{wall.method}. With no unit, demand is the {measure} required, and capacity that found."
    )

    lists = {
        "Not checked": summary.not_checked(left_out(study)),
        "To review": summary.to_review(),
        "Changed factors": summary.changed(),
    }
    add_checks(sheet, summary, lists, pages=True)
    _add_warnings(sheet, Working("summary", inputs), record)


def _add_warnings(sheet: Sheet, w: Working, record: Record) -> None:
    table = stored_table(w, "warnings", record.table("warnings"))
    row = sheet.add_row(ROW_HEIGHT, keep=True)
    sheet.put(row, s.FIRST, "Warnings:", s.SMALL.but(bold=True), 2)
    sheet.put(row, s.FIRST + 2, where(table.rows[0].cells["text"].equals(""), "None", ""), s.SMALL, 10)
    add_working(sheet, w)
