"""Whether a workbook still holds what snailxl would work out from its inputs."""

import math
import os
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain
from pathlib import Path

from snailxl.excel.functions import CALLS
from snailxl.excel.placing import Placing, same_formula
from snailxl.excel.refresh import NeedsRebuildError, described_again, is_linked, is_ours
from snailxl.files.package import Package
from snailxl.files.recalc import recalculate
from snailxl.files.refs import Area
from snailxl.files.workbook_inputs import read_inputs
from snailxl.model.cells import CellValue
from snailxl.model.errors import InputError
from snailxl.sheets.kit.book import Book, Home, constant_in
from snailxl.sheets.record import snapshot_name
from snailxl.sheets.wall.surfaces import SURFACES_NAME

_NUMBER = re.compile(r"-?\d+(?:\.\d+)?(?:E[+-]\d+)?")


@dataclass(frozen=True)
class Finding:
    """Its kind is input changed, typed over, formula altered, out of date, error or layout."""

    kind: str
    cell: str
    detail: str


def verify(path: str | os.PathLike[str]) -> list[Finding]:
    """Recompute from the inputs. No findings means that the formulas and results are all as they should be."""
    package = Package.open(Path(path))
    if not is_ours(package):
        raise InputError.at(path, "was not built by snailxl, or has lost its Record sheet")
    block = read_inputs(package, CALLS)
    document = block.document()
    fresh = Package(package.to_bytes(), package.name)
    faults = recalculate(fresh, CALLS)
    findings = list(_changed_inputs(fresh, {source.position: key for key, source in block.sources.items()}))
    try:
        book = described_again(package, document, linked=is_linked(package))
    except NeedsRebuildError as error:
        return [*findings, Finding("layout", package.name, str(error))]
    findings += _moved_names(package, book)
    findings += _altered(package, book, Placing(book, package.names))
    findings += _stale_results(package, book)
    findings += (Finding("error", str(fault.cell), fault.reason) for fault in faults)
    return findings + list(_stale_values(package, fresh))


def _changed_inputs(package: Package, keys: dict[tuple[int, int], str]) -> Iterator[Finding]:
    for name, area in package.names.items():
        was = package.names.get(snapshot_name(name))
        if was is not None and was.size != area.size:
            yield Finding(
                "layout", str(area), "rows or columns were inserted in this table of inputs, or deleted"
            )
        elif was is not None:
            for now, then in zip(area.positions(), was.positions(), strict=True):
                value, before = package.value(area.sheet, *now), package.value(was.sheet, *then)
                if not _same(value, before, 1e-13):
                    detail = f"{keys.get(now, 'an input')} was {_shown(before)} when calculated, and is now {_shown(value)}"
                    yield Finding("input changed", str(Area(area.sheet, *now)), detail)


def _moved_names(package: Package, book: Book) -> Iterator[Finding]:
    """A name pointed at another cell changes every formula that uses it, and shows in none of them."""
    homes: dict[Area, str] = {}
    for name, built in book.names.items():
        now = package.names.get(name)
        if now is None:
            yield Finding("layout", name, "this defined name was deleted, or no longer refers to a cell")
        elif built.size == 1 and homes.setdefault(now, name) != name and book.names[homes[now]] != built:
            yield Finding(
                "formula altered", str(now), f"the names {homes[now]} and {name} now refer to the same cell"
            )
    for scope, name in package.definitions:
        if scope is not None and name in book.names:
            yield Finding("formula altered", scope, f"this sheet has its own name {name}, which hides ours")


def _altered(package: Package, book: Book, placing: Placing) -> Iterator[Finding]:
    formulas = {sheet: package.formulas(sheet) for sheet in package.sheet_names}
    for sheet in book.sheets:
        for position, box in sheet.boxes.items():
            ours = book.formula_in(sheet, box)
            if ours is None and not isinstance(box.content, Home):
                continue
            cell = placing.cell(Area(sheet.name, *position))
            if cell is None:
                yield Finding(
                    "layout", str(Area(sheet.name, *position)), "the cell that was built here can't be found"
                )
                continue
            theirs, value = (
                formulas[cell.sheet].get((cell.row, cell.column)),
                package.value(cell.sheet, cell.row, cell.column),
            )
            if ours is None:
                expected = constant_in(box)
                assert isinstance(expected, float | str)
                if theirs is not None or not _same(value, expected):
                    yield Finding("typed over", str(cell), f"should be {_shown(expected)}")
            elif theirs is None:
                yield Finding("typed over", str(cell), f"holds {_shown(value)} in place of a formula")
            elif not same_formula(theirs, placed := placing.formula(ours, sheet.name)):
                yield Finding(
                    "formula altered", str(cell), f"is ={theirs[:300]}, and should be ={placed[:300]}"
                )


def _stale_results(package: Package, book: Book) -> Iterator[Finding]:
    for name in (name for name in book.stored if name in package.names):
        area, expected = package.names[name], book.constants(book.names[name])
        found = package.values(area)
        if len(found) != len(expected) or len(found[0]) != len(expected[0]):
            yield Finding("out of date", str(area), "the search now gives a table of another size")
        elif name == SURFACES_NAME:
            # The user may have sorted it.
            pairs = zip(
                *(sorted(rows, key=lambda row: str(row[:4])) for rows in (found, expected)), strict=True
            )
            if wrong := sum(not all(map(_same, a, b)) for a, b in pairs):
                yield Finding("out of date", str(area), f"{wrong} rows differ from the search's")
        else:
            for (row, column), value, right in zip(
                area.positions(), chain(*found), chain(*expected), strict=True
            ):
                if not _same(value, right):
                    yield Finding(
                        "out of date",
                        str(Area(area.sheet, row, column)),
                        f"holds {_shown(value)}; the search gives {_shown(right)}",
                    )


def _stale_values(package: Package, fresh: Package) -> Iterator[Finding]:
    cells = [Area(sheet, *position) for sheet in package.sheet_names for position in package.formulas(sheet)]
    values = [(cell, package.values(cell)[0][0], fresh.values(cell)[0][0]) for cell in cells]
    if values and all(stored is None for _, stored, _ in values):
        yield Finding(
            "out of date",
            package.name,
            "no formula has a stored value, as after a save by a script. Run snailxl recalc",
        )
        return
    for cell, stored, right in values:
        if not (_same(stored, right) or _same_words(stored, right)):
            yield Finding(
                "out of date", str(cell), f"shows {_shown(stored)}; its formula gives {_shown(right)}"
            )


def _same(a: CellValue, b: CellValue, tolerance: float = 1e-6) -> bool:
    if isinstance(a, int | float) and isinstance(b, int | float):
        return math.isclose(a, b, rel_tol=tolerance, abs_tol=tolerance / 100)
    return ("" if a is None else a) == ("" if b is None else b)


def _same_words(a: CellValue, b: CellValue) -> bool:
    """Spreadsheet programs may round a half in live text differently."""
    if not (isinstance(a, str) and isinstance(b, str)) or _NUMBER.sub("#", a) != _NUMBER.sub("#", b):
        return False
    pairs = zip(_NUMBER.findall(a), _NUMBER.findall(b), strict=True)
    return all(
        abs(float(x) - float(y)) < 1.01 * 0.1 ** max(len(n.partition(".")[2]) for n in (x, y))
        for x, y in pairs
    )


def _shown(value: CellValue) -> str:
    return (
        "blank"
        if value in (None, "")
        else f"{value:.7g}"
        if isinstance(value, float)
        else repr(str(value)[:80])
    )
