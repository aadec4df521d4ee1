"""GEC 7: the 2015 edition's Appendix C, the 2003 edition's look-up tables, and the stock sizes."""

from itertools import product

import pytest

from snailxl import equations as eq
from snailxl.verification.calculator_cases import GEC7

# By thickness or cone depth, in inches.
FLEXURE = {4: (12, 24, 48, 18, 36, 71), 6: (20, 40, 81, 30, 60, 120), 8: (24, 48, 95, 36, 71, 143)}
PLATE = {4: (32, 35, 37, 37, 40, 43), 6: (56, 60, 64, 65, 69, 74), 8: (85, 91, 96, 99, 105, 111)}
STUDS = {4: (21, 21, 21, 25, 25, 25), 5: (30, 33, 33, 35, 39, 39), 6: (40, 44, 48, 46, 51, 55)}
BARS = {
    "#3": (0.375, 0.11),
    "#4": (0.5, 0.20),
    "#5": (0.625, 0.31),
    "#6": (0.75, 0.44),
    "#7": (0.875, 0.60),
    "#8": (1, 0.79),
    "#9": (1.128, 1),
    "#10": (1.27, 1.27),
    "#11": (1.41, 1.56),
    "#14": (1.693, 2.25),
}


def entries(table, *axes):
    return [
        (h, *at, value) for h, row in table.items() for at, value in zip(product(*axes), row, strict=True)
    ]


def test_appendix_c(check_case):
    result, _ = check_case(GEC7, "Appendix C")
    # Its mesh alone is under ρmin: the example passes because 2015 tests the sum of the two ratios.
    assert result["temporary_vertical_midspan_ratio"] < result["temporary_min_ratio"]
    assert result.ok


def test_table_6_4a_flexure():
    for h, spacing_ratio, ratio, kips in entries(FLEXURE, (0.67, 1), (0.5, 1, 2)):
        assert eq.flexure_table(h, spacing_ratio, ratio, 60, units="US") == pytest.approx(kips)
        assert eq.flexure_table(h, spacing_ratio, ratio, 75, units="US") == pytest.approx(1.24 * kips)


def test_table_6_4b_punching_at_the_plate():
    for h, concrete, plate, kips in entries(PLATE, (3000, 4000), (8, 9, 10)):
        assert eq.punching_plate_table(concrete, plate, h, units="US") == pytest.approx(kips)


def test_table_6_4c_punching_at_the_studs():
    for depth, concrete, spacing, kips in entries(STUDS, (3000, 4000), (4, 5, 6)):
        assert eq.punching_studs_table(concrete, spacing, depth, units="US") == pytest.approx(kips)


def test_table_6_5_pressure_factor():
    factors = [eq.pressure_factor(h, units="US") for h in (3, 4, 5, 6, 8, 10)]
    assert factors == pytest.approx([2, 2, 1.75, 1.5, 1, 1])


def test_appendix_a_stock_sizes():
    for bar, sizes in BARS.items():
        assert (eq.bar_diameter(bar, units="US"), eq.bar_area(bar, units="US")) == pytest.approx(sizes)
    assert eq.mesh_area("4x4-W2.9 x W2.9", units="US") == pytest.approx(0.087)
    assert eq.mesh_area("6x6-W2.9", units="US") == pytest.approx(0.058)
