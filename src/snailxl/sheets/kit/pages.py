"""The title block on every page, and where the pages break."""

from snailxl.model.keys import defined_name
from snailxl.model.units import System
from snailxl.model.version import __version__
from snailxl.sheets.kit import styles as s
from snailxl.sheets.kit.book import Book, Content, Formula, Sheet, formula

# In points, inside the margins, with a little to spare for printers that differ.
PAGE_HEIGHT: dict[System, float] = {"US": 690, "SI": 738}
NOTICE, FINGERPRINT = "notice", "fingerprint"


def start_sheet(book: Book, name: str, title: str, *, printed: bool = True, notice: str = NOTICE) -> Sheet:
    """A sheet with its title block, and under that a line that speaks up when something is wrong."""

    def project(field: str) -> Formula:
        return formula(f'IFERROR({defined_name(f"project.{field}")}&"","")')

    sheet = book.add_sheet(name, title, printed=printed)
    rows: list[list[tuple[str, Content, int]]] = [
        [("Client", project("client"), 6), ("Project no.", project("number"), 5)],
        [("Project", project("name"), 6), ("By", project("by"), 2), ("Date", project("date"), 2)],
        [
            ("Subject", project("subject"), 6),
            ("Checked by", project("checked_by"), 2),
            ("Date", project("checked_date"), 2),
        ],
        [("Sheet", title, 6), ("Inputs", formula(FINGERPRINT), 2), ("Program", f"snailxl {__version__}", 2)],
    ]
    for fields in rows:
        row, column = sheet.add_row(13.5), s.MARGIN
        for label, content, span in fields:
            label_span = 2 if column == s.MARGIN else 1
            sheet.put(row, column, label, s.TITLE_LABEL.but(shrink=True), label_span)
            span = span - 1 if column == s.MARGIN else span
            sheet.put(row, column + label_span, content, s.TITLE_VALUE, span)
            column += label_span + span
    row = sheet.add_row(14)
    sheet.put(row, s.MARGIN, formula(notice), s.NOTICE, s.COLUMNS + 1)
    sheet.highlights.append((sheet.area(row, row, s.MARGIN), f'$A${row}<>""', s.LOUD))
    sheet.repeated_rows = row
    return sheet


def body_height(sheet: Sheet) -> float:
    return PAGE_HEIGHT[sheet.book.system] - sum(line.height for line in sheet.lines[: sheet.repeated_rows])


def page_breaks(sheet: Sheet) -> list[int]:
    """The rows after which a page ends. Rows that keep together move to the next page as one."""
    room, breaks = body_height(sheet), []
    used = group = 0.0
    group_start = sheet.repeated_rows
    for line in sheet.lines[sheet.repeated_rows : sheet.last_printed_row]:
        group += 0 if line.hidden else line.height
        if line.keep_with_next and group < room / 2:
            continue
        if used and (used + group > room or sheet.lines[group_start].starts_page):
            breaks.append(group_start)
            used = 0
        used, group, group_start = used + group, 0, line.number
    return breaks
