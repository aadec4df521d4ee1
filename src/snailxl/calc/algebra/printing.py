"""An expression as a checker reads it: in symbols, and with its numbers. Only the branch taken is shown."""

import re

from snailxl.calc.algebra.columns import Column, Reduced
from snailxl.calc.algebra.equation import Call
from snailxl.calc.algebra.expr import Applied, Cell, Constant, Converted, Expr, Rank, Rescaled
from snailxl.calc.algebra.formula import conversion
from snailxl.calc.algebra.interpolation import Interpolated
from snailxl.calc.algebra.logic import Branch, Known, Lookup, Words

Pieces = list[str | Expr]


def in_symbols(expr: Expr) -> Expr:
    return joined(_pieces(expr, numbers=False))


def in_numbers(expr: Expr) -> Expr:
    return joined(_pieces(expr, numbers=True))


def in_full(expr: Expr, lead: str = "", gap: str = "\n") -> Expr:
    """Symbols, and under them the numbers, unless those would only repeat a result."""
    symbols, numbers = _pieces(expr, numbers=False), _pieces(expr, numbers=True)
    if is_bare(expr) or (
        isinstance(expr, Applied) and expr.op.rank == Rank.ANY and all(map(is_bare, expr.operands))
    ):
        return joined([lead, *symbols])
    return joined([lead, *symbols, f"{gap}= " if lead else gap, *numbers])


def is_bare(expr: Expr) -> bool:
    match expr:
        case Call():
            return is_bare(expr.body)
        case Branch():
            return is_bare(expr.yes) and is_bare(expr.no)
    return isinstance(expr, Cell | Constant | Lookup | Reduced | Words)


def joined(pieces: Pieces) -> Expr:
    """Text from pieces: a constant where nothing in it can change."""
    merged: Pieces = []
    for piece in pieces:
        text = piece.value if isinstance(piece, Constant) else piece
        if isinstance(text, str) and merged and isinstance(merged[-1], str):
            merged[-1] += text
        else:
            merged.append(text if isinstance(text, str) else piece)
    if len(merged) == 1 and isinstance(merged[0], str):
        return Constant(merged[0])
    return Words(*merged)


def longest(text: Expr) -> str:
    """The longest that live text may become, to make room for it."""
    match text:
        case Words():
            return "".join(map(longest, text.parts))
        case Branch():
            return max(longest(text.yes), longest(text.no), key=len)
        case Cell() if isinstance(text.value, float):
            return f"{round(text.value, text.decimals):g}0"
        case Cell():
            return str(text.value or "00.000")
    return str(text.value or "")


def _pieces(expr: Expr, numbers: bool, needs: Rank = Rank.ANY) -> Pieces:
    match expr:
        case Call():
            return _pieces(expr.body, numbers, needs)
        case Rescaled():
            return _pieces(expr.inner, numbers, needs)
        case Converted() if not numbers:
            return _pieces(expr.inner, numbers, needs)
        case Branch():
            yes, no = (joined(_pieces(side, numbers, needs)) for side in (expr.yes, expr.no))
            same = isinstance(yes, Constant) and isinstance(no, Constant) and yes.value == no.value
            return [yes if same else Branch(expr.condition, yes, no)]
    pieces, rank = _ranked(expr, numbers)
    return pieces if rank >= needs else ["(", *pieces, ")"]


def _ranked(expr: Expr, numbers: bool) -> tuple[Pieces, Rank]:
    match expr:
        case Constant(value=float() as value):
            return [f"{value:.5g}"], Rank.ATOM if value >= 0 else Rank.ANY
        case Constant():
            return ["no value" if expr.value is None else str(expr.value)], Rank.ATOM
        case Cell():
            return [expr if numbers else expr.symbol or expr.label.lower()], Rank.ATOM
        case Applied():
            op = expr.op
            needs = [op.needs[min(index, len(op.needs) - 1)] for index in range(len(expr.operands))]
            operands = [_pieces(each, numbers, need) for each, need in zip(expr.operands, needs, strict=True)]
            return _fill(op.printed if numbers else op.printed.replace(" × ", "·"), operands), op.rank
        case Converted():
            sign, factor = conversion(expr.factor)
            scaled = f" {sign.replace('*', '×')} [{factor:.5g}]"
            return [*_pieces(expr.inner, numbers, Rank.PRODUCT), scaled], Rank.PRODUCT
        case Lookup():
            return ["table(", *_pieces(expr.key, numbers), ")"] if not numbers else [expr], Rank.ATOM
        case Interpolated():
            return _fill("table({*})", [_pieces(each, numbers) for each in expr.operands]), Rank.ATOM
        case Known():
            return [*_pieces(expr.inner, numbers), " is given"], Rank.ANY
        case Column():
            return [expr.cells[0].symbol or expr.cells[0].label.lower()], Rank.ATOM
        case Reduced() if numbers:
            return [expr], Rank.ATOM
        case Reduced():
            return _fill(expr.printed, [_pieces(each, numbers) for each in expr.operands]), Rank.PRODUCT
    return [expr], Rank.ATOM


def _fill(template: str, operands: list[Pieces]) -> Pieces:
    pieces: Pieces = []
    for index, part in enumerate(re.split(r"\{([\d*])\}", template)):
        if index % 2 == 0:
            pieces.append(part)
        elif part == "*":
            pieces += [piece for operand in operands for piece in (", ", *operand)][1:]
        else:
            pieces += operands[int(part)]
    return pieces
