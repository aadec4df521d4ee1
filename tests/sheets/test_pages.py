"""Where the pages break."""

from snailxl.sheets.kit.book import Book
from snailxl.sheets.kit.lines import add_heading
from snailxl.sheets.kit.pages import PAGE_HEIGHT, page_breaks

ROOM = PAGE_HEIGHT["US"]


def sheet_of(*rows):
    """A number is a row of that height, and text is a heading, which is 18 high."""
    sheet = Book("US", "Pages").add_sheet("S", "S")
    for row in rows:
        if isinstance(row, str):
            add_heading(sheet, row)
        else:
            sheet.add_row(abs(row), hidden=row < 0)
    return sheet


def test_a_page_ends_before_the_row_that_would_not_fit():
    assert page_breaks(sheet_of(300, 300, ROOM - 600)) == []
    assert page_breaks(sheet_of(300, 300, 300, 300, 300)) == [2, 4]


def test_a_heading_is_not_stranded_even_by_hidden_rows_under_it():
    assert page_breaks(sheet_of(330, 330, "Loads", 200)) == [2]
    assert page_breaks(sheet_of(330, 330, "Loads", -12, -12, 200)) == [2]


def test_a_few_lines_on_the_last_page_bring_their_section_along():
    assert page_breaks(sheet_of(400, 100, "Checks", 80, 80, 30)) == [2]
    # Unless that would leave the page before them nearly empty.
    assert page_breaks(sheet_of(50, "Checks", 300, 300, 30)) == [4]
