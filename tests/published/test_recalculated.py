"""The published values as a spreadsheet program works them out from the workbooks' formulas."""

import pytest

import snailxl
from snailxl.verification import CALCULATOR_CASES
from snailxl.verification.case import shipped
from tests.support.calculators import Cells

AS_FILED = [case for case in CALCULATOR_CASES if not case.changes]


@pytest.fixture(scope="module")
def recalculated(libreoffice, tmp_path_factory):
    folder = tmp_path_factory.mktemp("published")
    paths = [folder / f"{shipped(case.file).stem}.xlsx" for case in AS_FILED]
    for case, path in zip(AS_FILED, paths, strict=True):
        snailxl.build(case.document(), path)
    copies = zip(AS_FILED, libreoffice.recalculate(paths), strict=True)
    return {case.file: Cells(path, case.document()) for case, path in copies}


@pytest.mark.parametrize("case", AS_FILED, ids=lambda case: case.file)
def test_each_publications_workbook(recalculated, case):
    assert recalculated[case.file].misses(case) == []


def test_all_of_figure_41_in_the_table_of_designs(recalculated):
    figure = [case for case in CALCULATOR_CASES if case.name.startswith("figure 41")]
    rows = recalculated[figure[0].file].rows("designs_listed")
    assert len(rows) == 7
    for (_, *ours), case in zip(rows, figure, strict=True):
        assert ours == pytest.approx([float(each.value) for each in case.expected], abs=0.1)
