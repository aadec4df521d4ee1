"""The ODOT facing calc sheet. Its values, and why one is corrected, are in snailxl.verification."""

import re

import pytest

from snailxl import equations as eq
from snailxl.verification.calculator_cases import ODOT

EIGHT_LINES = [
    "Temp. reinforcement ratio at midspan",
    "Temp. reinforcement ratio at nail head",
    "Perm. reinforcement ratio",
    "Perm. head stud resistance",
    "Temp. face tensile (flexural) resistance",
    "Perm. face tensile (flexural) resistance",
    "Temp. punching shear resistance",
    "Perm. punching shear resistance",
]


def test_from_the_tables_with_its_eight_lines_and_lettered_steps(check_case):
    result, cells = check_case(ODOT, "tables")
    assert result.ok
    assert [(row[0], row[-1]) for row in cells.rows("summary_checks")[:8]] == [(x, "OK") for x in EIGHT_LINES]
    marks = [row[0][0] for row in cells.grid("Facing") if re.fullmatch(r"[a-z]\)", str(row[0]))]
    # Temporary steel, permanent steel, flexure, punching and studs.
    assert "".join(marks) == "abcdefghij" + "abcdefg" + "ab" * 3


def test_from_the_simplified_equations(check_case):
    result, _ = check_case(ODOT, "by the simplified equations")
    assert result.ok


def test_its_39_kip_for_stud_punching_comes_from_rounding_the_cone_up():
    assert eq.cone_depth(4.125, 0.75, 0.31) == pytest.approx(4.565)
    assert eq.punching_studs_table(4000, 5, 5, units="US") == pytest.approx(39)
