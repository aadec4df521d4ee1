"""The greywacke paper: corrosion of a 32 mm bar over 70 years, and its pullout tests."""

import pytest

from snailxl import equations as eq
from snailxl.verification.calculator_cases import GREYWACKE


def test_table_2(check_case):
    result, _ = check_case(GREYWACKE, "corrosion")
    three = [result[f"{method}_diameter"] for method in ("romanoff", "pitted", "clouterre")]
    assert sum(three) / 3 == pytest.approx(28.3, abs=0.05)
    assert result["allowable"] == result["gec7_allowable"]


def test_the_abstracts_diameter_gives_145_kn_not_140(check_case):
    check_case(GREYWACKE, "the abstract's 28.3 mm")


def test_a_pit_of_110_mm2_gives_its_shape_factor():
    assert eq.shape_factor(32, 1.2, 110, units="SI") == pytest.approx(1.87, abs=0.005)


def test_a_bar_that_yields_first_gives_only_a_lower_bound_on_bond(check_case):
    result, cells = check_case(GREYWACKE, "pullout tests")
    assert result["outcome"] == cells["outcome"] == "bar"
    assert result["bond_meaning"] == cells["bond_meaning"] == "a lower bound"
