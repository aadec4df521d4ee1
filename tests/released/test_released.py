"""What was released keeps working. Add to this folder; never regenerate or edit what is in it."""

from pathlib import Path

import openpyxl
import pytest

import snailxl
from snailxl.model.base import KINDS
from snailxl.model.edit import input_values
from tests.support.surface import public_surface

HERE = Path(__file__).parent
FORMAT_1 = HERE / "format-1"
# The permanent grid F of the reference wall "layered", from an independent solution.
GRID = 1.3796


def test_every_public_name_is_still_there():
    assert set((HERE / "names.txt").read_text(encoding="utf-8").splitlines()) - set(public_surface()) == set()


@pytest.mark.parametrize("kind", KINDS)
def test_a_workbook_holds_all_of_the_file_that_it_was_built_from(kind):
    file, workbook = (snailxl.load(FORMAT_1 / f"{kind}{suffix}") for suffix in (".toml", ".xlsx"))
    assert file.kind == kind
    assert input_values(workbook) == input_values(file)


def test_the_wall_means_what_it_meant():
    wall = snailxl.load(FORMAT_1 / "wall.xlsx")
    assert snailxl.analyze(wall, "permanent").grid_fos == pytest.approx(GRID, rel=2e-3)


@pytest.mark.parametrize("name", ["wall.xlsx", "wall-linked.xlsx"])
@pytest.mark.usefixtures("blank_drawings")
def test_a_workbook_recalculates(name, tmp_path):
    assert snailxl.recalc(FORMAT_1 / name, tmp_path / name) == []
    book = openpyxl.load_workbook(tmp_path / name, data_only=True, read_only=True)
    sheet, cell = next(book.defined_names["permanent_grid_fos"].destinations)
    assert book[sheet][cell.replace("$", "")].value == pytest.approx(GRID, rel=2e-3)


def test_the_tables_are_read():
    whole = snailxl.check_stations(snailxl.load(FORMAT_1 / "wall.toml"), FORMAT_1 / "stations.csv")
    assert [(s.distance, s.wall.wall.height, s.rows[0].length) for s in whole.sections] == [(1000, 20, 22)]
    assert len(snailxl.load(FORMAT_1 / "load-test.toml").test.readings) == len(
        (FORMAT_1 / "readings.csv").read_text(encoding="utf-8").splitlines()[1:]
    )
