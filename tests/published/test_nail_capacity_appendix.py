"""The nail capacity appendix. Its two misprints are explained in snailxl.verification."""

from snailxl.verification.calculator_cases import APPENDIX


def test_silty_sand_with_the_tieback_geogrid_and_crack(check_case):
    result, cells = check_case(APPENDIX, "silty sand")
    assert result["governs"] == cells["governs"] == "facing and pullout"


def test_layered_soil(check_case):
    result, cells = check_case(APPENDIX, "layered soil")
    assert result["governs"] == cells["governs"] == "bar yield"
