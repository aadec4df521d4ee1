"""How Excel reads a range in each argument of its functions, in a formula that is not an array formula.

There, `=depths*2` means the one cell of `depths` in the formula's own row. formualizer would take them all.
"""

from enum import Enum, auto


class Wants(Enum):
    VALUE = auto()
    """One value: a range gives its cell in the formula's row or column."""
    RANGE = auto()
    """A range is passed whole, but arithmetic on one works on a single cell."""
    ARRAY = auto()
    """A range is passed whole, and arithmetic works on every cell."""
    RANGE_OR_DOUBT = auto()
    """A range is passed whole. What arithmetic on one would do is not known."""
    DOUBT = auto()
    """What a range would do is not known, or differs between programs."""


def _names(text: str) -> frozenset[str]:
    return frozenset(text.split())


OF_VALUES = _names(
    """ABS ACOS ACOSH ASIN ASINH ATAN ATAN2 ATANH CEILING CHAR CODE CONCATENATE COS COSH DATE DAY DEGREES
    EVEN EXACT EXP FACT FALSE FIND FIXED FLOOR INT ISBLANK ISERR ISERROR ISLOGICAL ISNA ISNONTEXT ISNUMBER
    ISTEXT LEFT LEN LN LOG LOG10 LOWER MID MOD MONTH NA NOT ODD PI POWER PROPER RADIANS REPLACE REPT RIGHT
    ROUND ROUNDDOWN ROUNDUP SEARCH SIGN SIN SINH SQRT SUBSTITUTE TAN TANH TEXT TRIM TRUE TRUNC UPPER VALUE
    YEAR"""
)
AGGREGATES = _names("AND AVERAGE COUNT COUNTA MAX MEDIAN MIN OR PRODUCT STDEV SUM SUMSQ")
_OF_ARRAYS = _names(
    """CORREL FILTER FORECAST FREQUENCY GROWTH INTERCEPT LINEST LOGEST LOOKUP MDETERM MINVERSE MMULT RSQ SLOPE
    SORT SORTBY SUMPRODUCT SUMX2MY2 SUMX2PY2 SUMXMY2 TREND UNIQUE XLOOKUP XMATCH"""
)
BRANCHING = _names("IF CHOOSE IFERROR IFNA")

# The last entry stands for any further arguments.
_MIXED = {
    "COUNTIF": (Wants.RANGE, Wants.VALUE),
    "HLOOKUP": (Wants.VALUE, Wants.RANGE, Wants.VALUE),
    "INDEX": (Wants.ARRAY, Wants.VALUE),
    "MATCH": (Wants.VALUE, Wants.RANGE, Wants.VALUE),
    "SUMIF": (Wants.RANGE, Wants.VALUE, Wants.RANGE),
    "VLOOKUP": (Wants.VALUE, Wants.RANGE, Wants.VALUE),
}

GIVE_ONE_VALUE = OF_VALUES | AGGREGATES | (_MIXED.keys() - {"INDEX"}) | {"SUMPRODUCT"}
FAMILIAR = GIVE_ONE_VALUE | BRANCHING | {"INDEX"}


def wanted_by(function: str, place: int, outer: Wants, *, in_array_formula: bool) -> Wants:
    """How the argument at `place` is read, when the call's own result is wanted as `outer`."""
    if in_array_formula:
        return Wants.ARRAY
    if function in BRANCHING:
        return _wanted_by_branch(function, place, outer)
    if outer is Wants.ARRAY or function in _OF_ARRAYS:
        return Wants.ARRAY
    if function in OF_VALUES:
        return operand_of(outer)
    if function in AGGREGATES:
        return Wants.RANGE
    if function in _MIXED:
        return _MIXED[function][min(place, len(_MIXED[function]) - 1)]
    return Wants.RANGE_OR_DOUBT


def operand_of(outer: Wants) -> Wants:
    if outer is Wants.RANGE:
        return Wants.VALUE
    return Wants.DOUBT if outer is Wants.RANGE_OR_DOUBT else outer


def _wanted_by_branch(function: str, place: int, outer: Wants) -> Wants:
    # In SUMPRODUCT(IF(range>0,...)) LibreOffice tests every cell, but Excel only one unless it is array-entered.
    if outer is Wants.ARRAY:
        outer = Wants.RANGE_OR_DOUBT
    return outer if place and function in ("IF", "CHOOSE") else operand_of(outer)
