"""The OK / NG summary on the page."""

from collections.abc import Mapping

from snailxl.calc.algebra.expr import Expr
from snailxl.calc.algebra.lines import Table
from snailxl.calc.algebra.logic import where
from snailxl.calc.workings.summary import Summary
from snailxl.sheets.kit import styles as s
from snailxl.sheets.kit.book import Home, Sheet
from snailxl.sheets.kit.lines import add_named_table
from snailxl.sheets.kit.tables import add_table


def add_verdict(sheet: Sheet, summary: Summary, words: Expr | str = "") -> None:
    row = sheet.add_row(19.5, keep=True)
    sheet.put(row, s.FIRST, "All checks made", s.BOLD.but(font_size=10), 2)
    sheet.put(row, s.FIRST + 2, Home(summary.verdict), s.VERDICT.but(font_size=12, border=2), 2)
    sheet.put(row, s.FIRST + 4, words, s.BOLD.but(shrink=True, indent=1, align="left"), 8)


def add_checks(sheet: Sheet, summary: Summary, lists: Mapping[str, Expr]) -> None:
    """The table of checks, and under it each list of remarks."""
    add_table(sheet, summary.table)
    for label, text in lists.items():
        # The text is live, so it gets a line more than it needs today.
        height = s.text_height(str(text.value or ""), 10, s.SMALL) + 9
        row = sheet.add_row(height)
        sheet.put(row, s.FIRST, f"{label}:", s.SMALL.but(bold=True, valign="top"), 2)
        sheet.put(row, s.FIRST + 2, where(text.equals(""), "None", text), s.SMALL.but(valign="top"), 10)
    for line in summary.working.lines:
        if isinstance(line, Table) and not line.printed:
            add_named_table(sheet, line)
