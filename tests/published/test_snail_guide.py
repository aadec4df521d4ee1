"""The Snail guide: the suggested designs of figure 41, and T0 in figure 24."""

import pytest

from snailxl.verification import CALCULATOR_CASES
from snailxl.verification.calculator_cases import GUIDE

FIGURE_41 = [case for case in CALCULATOR_CASES if case.name.startswith("figure 41")]


@pytest.mark.parametrize("design", range(1, 8))
def test_figure_41_worked_in_full(check_case, design):
    result, _ = check_case(GUIDE, f"figure 41, design {design}")
    assert result.tables["modes"][1]["controlling_mode"] == "punching"


def test_figure_41_as_the_table_of_designs(check_case):
    _, cells = check_case(GUIDE, "figure 24b, LRFD")
    rows = cells.rows("designs_listed")
    assert len(rows) == 7
    for (_, *ours), case in zip(rows, FIGURE_41, strict=True):
        assert ours == pytest.approx([float(each.value) for each in case.expected], abs=0.1)


def test_figure_24a(check_case):
    check_case(GUIDE, "figure 24a, ASD")
