"""The KZP5 paper's example. Its misprints are explained in snailxl.verification."""

import pytest

from snailxl.verification.calculator_cases import KZP5

CASES = ("19, 19, 19, 19 ft", "19 ft, on the horizontal length", "18, 18, 16, 14 ft", "18, 18, 16, 16 ft")


@pytest.mark.parametrize("lengths", CASES)
def test_table_1(check_case, lengths):
    result, cells = check_case(KZP5, lengths)
    assert result.ok
    assert cells.rows("summary_verdict") == [["OK"]]
