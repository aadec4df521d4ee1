import pytest
from hypothesis import given
from hypothesis import strategies as st

from snailxl.model import common as c
from snailxl.model.cells import CellError


@pytest.mark.parametrize(
    ("entry", "typed", "units", "value"),
    [
        (c.HOLE_DIAMETER, "150 mm", "US", 150 / 25.4),
        (c.HOLE_DIAMETER, '6"', "SI", 152.4),
        (c.HOLE_DIAMETER, "6”", "US", 6),
        (c.HOLE_DIAMETER, "4 1/8 in.", "US", 4.125),
        (c.HOLE_DIAMETER, "4½", "US", 4.5),
        (c.HEIGHT, "12'-6\"", "US", 12.5),
        (c.HEIGHT, "12 ft 6 in", "SI", 3.81),
        (c.HEIGHT, " 7,5 ", "SI", 7.5),
        (c.HEIGHT, "0,125", "SI", 0.125),
        (c.INCLINATION, "15°", "US", 15),
        (c.INCLINATION, "15 DEG", "SI", 15),
        (c.COHESION, "1,200.5", "US", 1200.5),
        (c.COHESION, "1.200,5", "US", 1200.5),
        (c.COHESION, "1\u00a0200", "US", 1200),
        (c.COHESION, "0.5 ksf", "US", 500),
        (c.COHESION, "10 kPa", "US", 208.854),
        (c.UNIT_WEIGHT, "19 kN/m³", "US", 120.952),
        (c.YIELD_STRENGTH, "75 ksi", "SI", 517.107),
        (c.KH, "15%", "US", 0.15),
    ],
)
def test_numbers_as_people_type_them(entry, typed, units, value):
    assert entry.read(typed, units) == pytest.approx(value, rel=1e-5)


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("1,200", "ambiguous: it could be 1200 or 1.2"),
        ("12 kPa", "'kpa' is not a unit of this value; use ft or m"),
        ("10²", "is not a number"),
        ("about 12", "is not a number"),
        ("12-15", "is not a unit"),
        ("nan", "is not a number"),
        (float("nan"), "not a usable number"),
        (float("inf"), "not a usable number"),
        (True, "is not a number"),
        (None, "is blank"),
        (CellError("#N/A"), "holds the error #N/A"),
        (-3, r"-3 is not allowed; it must be above 0 \(ft\)"),
    ],
)
def test_what_is_doubtful_is_refused(typed, message):
    with pytest.raises(ValueError, match=message):
        c.HEIGHT.read(typed, "US")


@pytest.mark.parametrize("typed", ["#8", "No. 8", "no 8", " # 8 ", "NO.8"])
def test_bar_names(typed):
    assert c.BAR.read(typed, "US") == "#8"


@given(st.text("0123456789.,'\"-+ /eftinm°½²", max_size=12) | st.text(max_size=8))
def test_any_text_gives_an_allowed_number_or_a_cause(typed):
    try:
        value = c.HEIGHT.read(typed, "US")
    except ValueError as error:
        assert type(error) is ValueError
        assert "float" not in str(error)
    else:
        assert value in c.HEIGHT.allowed
