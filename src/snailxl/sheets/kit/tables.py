"""Tables on the page, each with the working of its columns below it."""

from collections.abc import Sequence

from snailxl.calc.algebra.columns import BLANK, Reduced
from snailxl.calc.algebra.expr import Cell, Constant, Expr
from snailxl.calc.algebra.lines import Table, source_of
from snailxl.calc.algebra.logic import Branch
from snailxl.calc.algebra.printing import in_full, is_bare, joined, longest
from snailxl.sheets.kit import styles as s
from snailxl.sheets.kit.book import Home, Sheet

_ROW_HEIGHT = 11.25
# A table this short stays on one page.
_KEPT_ROWS = 16


def add_table(sheet: Sheet, table: Table) -> None:
    columns = [[row.cells[name] for row in table.rows] for name in table.rows[0].cells]
    is_prose = len(columns) == 1 and not columns[0][0].is_number
    spans = column_spans([_width(cells) for cells in columns]) if sheet.printed else [1] * len(columns)
    sheet.add_row(4, keep=True)
    if not (is_prose and sheet.printed):
        heads = [cells[0] for cells in columns]
        add_heading_rows(
            sheet,
            [c.label for c in heads],
            [", ".join(filter(None, (c.symbol, c.unit.label))) for c in heads],
            spans,
        )

    # A linked workbook's rows come and go as it calculates, so it can't hide those that are blank now.
    folds = sheet.book.has_search and sheet.printed and any(row.present is not None for row in table.rows)
    top = len(sheet.lines) + 1
    shown = 0
    for entry in table.rows:
        hidden = folds and not sheet.book.linked and entry.present is not None and not entry.present.value
        shown += not hidden
        row = sheet.add_row(
            21.75 if is_prose and sheet.printed else _ROW_HEIGHT, keep=shown < _KEPT_ROWS, hidden=hidden
        )
        column = s.FIRST
        for cell, span in zip(entry.cells.values(), spans, strict=True):
            sheet.put(
                row,
                column,
                Home(cell),
                s.NOTE if is_prose and sheet.printed else cell_style(cell, span),
                span,
            )
            column += span
    sheet.book.define(table.name, sheet.area(top, len(sheet.lines), right=s.FIRST + sum(spans) - 1))
    if folds:
        sheet.book.folded.append(table.name)
    if table.explained and sheet.printed:
        _explain(sheet, table)
    sheet.add_row(4)


def add_heading_rows(sheet: Sheet, labels: Sequence[str], units: Sequence[str], spans: Sequence[int]) -> None:
    height = max(s.text_height(label, span, s.TABLE_HEAD) for label, span in zip(labels, spans, strict=True))
    for texts, style, tall in ((labels, s.TABLE_HEAD, height), (units, s.TABLE_UNIT, 10.5)):
        if any(texts):
            row, column = sheet.add_row(tall, keep=True), s.FIRST
            for text, span in zip(texts, spans, strict=True):
                sheet.put(row, column, text, style, span)
                column += span


def cell_style(cell: Cell, span: int) -> s.Style:
    if cell.is_number:
        return s.TABLE_CELL.decimals(cell.decimals)
    return s.TABLE_TEXT if span > 2 else s.TABLE_CELL


def column_spans(widths: Sequence[float]) -> list[int]:
    """Share the page's columns out: one each, and the rest to whichever are the most cramped."""
    assert len(widths) <= s.COLUMNS
    spans = [1] * len(widths)
    for _ in range(s.COLUMNS - len(widths)):
        cramped = max(range(len(widths)), key=lambda index: widths[index] / spans[index])
        spans[cramped] += 1
    return spans


def _width(cells: list[Cell]) -> float:
    """From the formulas and not their values, so that a change of inputs never moves a column."""
    heading = max(s.text_width(word, s.TABLE_HEAD) for word in cells[0].label.split() or [""])
    if cells[0].is_number:
        return max(heading, s.COLUMN_WIDTH - 5)
    return max(heading, *(_text_width(cell.formula) for cell in cells))


def _text_width(expr: Expr | None) -> float:
    if isinstance(expr, Branch):
        return max(_text_width(expr.yes), _text_width(expr.no))
    if isinstance(expr, Constant):
        return s.text_width(str(expr.value or ""), s.TABLE_CELL)
    is_typed = isinstance(expr, Cell) and expr.label in ("Name", "Remark", "Notes", "Warnings")
    return 3.0 * s.COLUMN_WIDTH if is_typed else 1.1 * s.COLUMN_WIDTH


def _explain(sheet: Sheet, table: Table) -> None:
    example = table.rows[table.example]
    which = "last" if table.example else "first"
    lead = f"With the {which} row's numbers:"
    for name, expr in example.working.items():
        while isinstance(expr, Branch) and isinstance(expr.no, Constant) and expr.no.value == BLANK:
            expr = expr.yes
        cell = example.cells[name]
        if not cell.is_number or (is_bare(expr) and not isinstance(expr, Reduced)):
            continue
        if lead:
            sheet.put(sheet.add_row(10.5, keep=True), s.FIRST, lead, s.FAINT, s.COLUMNS)
            lead = ""
        source = source_of(expr)
        text = in_full(expr, f"{cell.symbol or cell.label} = ", gap=" ")
        text = joined([text, f"   ({source})"]) if source else text
        height = s.text_height(longest(text), s.COLUMNS, s.SMALL) - 1
        sheet.put(sheet.add_row(height), s.FIRST, text, s.SMALL, s.COLUMNS)
