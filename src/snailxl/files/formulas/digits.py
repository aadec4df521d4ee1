"""Excel compares and spells numbers to 15 digits. formualizer uses all 17, so that 0.1+0.2 isn't 0.3."""

from decimal import Decimal

_LONGEST_PLAIN_NUMBER = 20


def to_15_digits(number: float) -> float:
    return float(f"{number:.15g}")


def number_as_text(number: float) -> str:
    """The number as `&` joins it to text."""
    digits = Decimal(f"{number + 0.0:.15g}").normalize()
    plain = f"{digits:f}"
    if len(plain.lstrip("-")) <= _LONGEST_PLAIN_NUMBER:
        return plain
    mantissa, exponent = f"{digits:E}".split("E")
    return f"{mantissa}E{int(exponent):+03d}"
