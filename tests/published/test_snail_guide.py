"""The Snail guide: the suggested designs of figure 41, and T0 in figure 24."""

import pytest

from snailxl.verification.calculator_cases import GUIDE


@pytest.mark.parametrize("design", range(1, 8))
def test_figure_41(check_case, design):
    result, _ = check_case(GUIDE, f"figure 41, design {design}")
    assert result.tables["modes"][1]["controlling_mode"] == "punching"


@pytest.mark.parametrize("figure", ["figure 24a, ASD", "figure 24b, LRFD"])
def test_figure_24(check_case, figure):
    check_case(GUIDE, figure)
