import pytest

import snailxl
from snailxl.verification import CALCULATOR_CASES
from tests.support.calculators import Cells


@pytest.fixture
def check_case(tmp_path):
    """Assert a case's values from Python and from its workbook, and give both."""

    def check(source, name):
        (case,) = (each for each in CALCULATOR_CASES if (each.source, each.name) == (source, name))
        document = case.document()
        snailxl.build(document, tmp_path / "case.xlsx")
        cells = Cells(tmp_path / "case.xlsx", document)
        assert [each for each in case.run() if not each.ok] == []
        assert cells.misses(case) == []
        return snailxl.calculate(document), cells

    return check
