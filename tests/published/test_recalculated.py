"""The published values as a spreadsheet program works them out from the workbooks' formulas."""

import snailxl
from snailxl.verification import CALCULATOR_CASES
from tests.support.calculators import Cells


def test_libreoffice_gives_every_published_value(libreoffice, tmp_path):
    paths = [tmp_path / f"{number}.xlsx" for number in range(len(CALCULATOR_CASES))]
    for case, path in zip(CALCULATOR_CASES, paths, strict=True):
        snailxl.build(case.document(), path)
    for case, path in zip(CALCULATOR_CASES, libreoffice.recalculate(paths), strict=True):
        assert Cells(path, case.document()).misses(case) == [], case.name
