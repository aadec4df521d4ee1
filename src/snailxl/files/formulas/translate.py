"""A cell's formula, rewritten so that formualizer gives Excel's answer.

Names and table references become addresses, because formualizer misreads a name such as `=2*Input!$A$1`.
The `_X.` functions are the engine's hooks; those that must know their cell take its number first.
"""

from collections.abc import Collection
from dataclasses import dataclass, field
from functools import cache

import formualizer

from snailxl.files.formulas import arguments
from snailxl.files.formulas.arguments import Wants
from snailxl.files.formulas.digits import to_15_digits
from snailxl.files.formulas.resolve import Cell, Resolver
from snailxl.files.formulas.syntax import TEXT_MARK, Node, UnsupportedError, parse, unreadable
from snailxl.files.refs import LAST_COLUMN, LAST_ROW, Area, column_letters, quote_sheet
from snailxl.files.worksheet import MAX_AREA_CELLS

ANSWERS_SHEET = "answers?"
"""Where the engine keeps SN_WHY's answers. No real sheet can have a question mark in its name."""

_COMPARISONS = {"=", "<>", "<", ">", "<=", ">="}
_RANGE_OPERATORS = {":", ",", " "}
_LEVELS = {"+": 1, "-": 1, "*": 2, "/": 2, "&": 3}
_JOIN_TEXT = {"CONCAT", "CONCATENATE", "EXACT", "SUBSTITUTE", "TEXTJOIN"}
_TAKE_TEXT_FIRST = {"LEFT", "LEN", "LOWER", "MID", "REPLACE", "REPT", "RIGHT", "TRIM", "UPPER"}
# These would describe the engine's copy of the workbook, which has no formats and other formulas.
_LOOK_AT_THE_FILE = {"CELL", "FORMULATEXT", "INFO", "ISFORMULA", "SHEET", "SHEETS"}
_MAX_NAME_EXPANSIONS = 2_000


@dataclass
class Translation:
    text: str = ""
    precedents: list[Area] = field(default_factory=list)
    reads_anywhere: bool = False
    """Whether it makes up references as it runs, as OFFSET does, so that `precedents` is incomplete."""
    questions: list[Area] = field(default_factory=list)
    """What its SN_WHY calls ask about. The answers go across the row of the formula's number."""


class Translator:
    """For one formula. Raises UnsupportedError."""

    def __init__(self, resolver: Resolver, own_functions: Collection[str], cell: Cell, number: int) -> None:
        self._resolver, self._own_functions, self._cell, self._number = resolver, own_functions, cell, number
        self._result = Translation()
        self._in_array_formula = False
        self._expansions = 0

    def translate(self, formula: str, *, is_array: bool) -> Translation:
        self._in_array_formula = is_array
        try:
            text = self._emit(parse(formula), Wants.ARRAY if is_array else Wants.VALUE)
        except RecursionError:
            raise UnsupportedError(
                "#NAME?", "it is nested too deeply, or uses a name that refers to itself"
            ) from None
        # Neither form can spill into the cells around it.
        self._result.text = f"=_X.KEEP({self._number},{text})" if is_array else f"=@({text})"
        return self._result

    def _emit(self, node: Node, wants: Wants) -> str:
        match node["node_type"]:
            case "Reference":
                return self._reference(node, wants)
            case "Literal":
                return _literal(node["value"])
            case "BinaryOp":
                return self._binary(node, wants)
            case "Function":
                return self._function(node, wants)
            case "UnaryOp":
                return self._unary(node, wants)
            case "Array":
                rows = (",".join(self._emit(item, Wants.ARRAY) for item in row) for row in node["rows"])
                return "{" + ";".join(rows) + "}"
            case "Omitted":
                return ""
        raise unreadable()

    # References

    def _follow(self, node: Node) -> Area | Node:
        """The range that the node stands for, through any names; or else the node that they lead to."""
        target: Area | Node = node
        while isinstance(target, dict) and target["node_type"] == "Reference":
            if target["reference"].lower().startswith("_xlpm."):  # a variable of LET
                break
            target = self._resolver.resolve(target["reference"], self._cell)
            self._expansions += isinstance(target, dict)
            if self._expansions > _MAX_NAME_EXPANSIONS:
                raise RecursionError
        return target

    def _reference(self, node: Node, wants: Wants) -> str:
        target = self._follow(node)
        if isinstance(target, Area):
            return self._area(target, wants)
        if target["node_type"] == "Reference":
            return str(target["reference"])
        # Excel works out a name's formula as an array formula, wherever the name is used.
        in_array_formula, self._in_array_formula = self._in_array_formula, True
        text = self._emit(target, Wants.ARRAY)
        self._in_array_formula = in_array_formula
        return self._guarded(text, wants) if wants in (Wants.VALUE, Wants.DOUBT) else f"({text})"

    def _area(self, area: Area, wants: Wants) -> str:
        if area.size > 1 and wants is Wants.DOUBT:
            raise needs_array_entry()
        if area.size > 1 and wants is Wants.VALUE:
            row = self._cell[1] if area.rows > 1 else area.row
            column = self._cell[2] if area.columns > 1 else area.column
            if not area.holds(row, column):
                return "#VALUE!"
            area = Area(area.sheet, row, column)
        self._result.precedents.append(area)
        return _address(area)

    def _named_area(self, node: Node, function: str) -> Area:
        target = self._follow(node)
        if not isinstance(target, Area):
            raise UnsupportedError("#VALUE!", f"{function} needs the address of a cell")
        return target

    # Operators

    def _binary(self, node: Node, wants: Wants) -> str:
        operator, left, right = node["operator"], node["left"], node["right"]
        if operator in _RANGE_OPERATORS:
            self._result.reads_anywhere |= operator == ":"
            text = f"({self._emit(left, Wants.ARRAY)}{operator}{self._emit(right, Wants.ARRAY)})"
            return self._guarded(text, wants)
        wants = arguments.operand_of(wants)
        if operator in _COMPARISONS:
            if _is_text(left) or _is_text(right):
                return self._operand(left, wants) + str(operator) + self._operand(right, wants)
            return self._rounded(left, wants) + str(operator) + self._rounded(right, wants)
        # A long sum is walked in a loop, and needs no brackets: both would run out of depth.
        emit = self._as_text if operator == "&" else self._operand
        chain = [(operator, right)]
        while left["node_type"] == "BinaryOp" and _LEVELS.get(left["operator"], 0) == _LEVELS.get(operator):
            chain.append((left["operator"], left["right"]))
            left = left["left"]
        return emit(left, wants) + "".join([sign + emit(term, wants) for sign, term in reversed(chain)])

    def _unary(self, node: Node, wants: Wants) -> str:
        operator, operand = node["operator"], node["operand"]
        if operator == "@":
            return self._single(operand)
        if operator == "#":
            return self._spill(operand, wants)
        text = self._operand(operand, arguments.operand_of(wants))
        return f"{text}%" if operator == "%" else f"{operator}{text}"

    def _single(self, node: Node) -> str:
        return (
            self._operand(node, Wants.VALUE)
            if node["node_type"] == "Reference"
            else f"(@({self._emit(node, Wants.ARRAY)}))"
        )

    def _spill(self, anchor: Node, wants: Wants) -> str:
        return self._area(self._resolver.spill(self._named_area(anchor, "#")), wants)

    def _operand(self, node: Node, wants: Wants) -> str:
        text = self._emit(node, wants)
        return f"({text})" if node["node_type"] in ("BinaryOp", "UnaryOp") else text

    def _rounded(self, node: Node, wants: Wants) -> str:
        if node["node_type"] == "Literal" and isinstance(node["value"], float):
            return _literal(to_15_digits(node["value"]))
        return f"_X.ROUND({self._emit(node, wants)})"

    def _as_text(self, node: Node, wants: Wants) -> str:
        text = self._emit(node, wants)
        return text if not text or _is_text(node) else f"_X.TEXT({text})"

    # Functions

    def _function(self, node: Node, wants: Wants) -> str:
        name = node["name"].upper().removeprefix("_XLFN.").removeprefix("_XLWS.")
        args: list[Node] = node["args"]
        if name in self._own_functions:
            given = [self._emit(arg, Wants.ARRAY) or "_X.BLANK()" for arg in args]
            return f"{name}({','.join([str(self._number), *given])})"
        if name in arguments.FAMILIAR:
            text = self._builtin(name, args, wants)
            return self._guarded(text, wants) if name == "INDEX" else text
        return self._rewritten(name, args, wants) or self._unfamiliar(name, args, wants)

    def _builtin(self, name: str, args: list[Node], outer: Wants) -> str:
        texts = []
        for place, arg in enumerate(args):
            wants = arguments.wanted_by(name, place, outer, in_array_formula=self._in_array_formula)
            if name in _JOIN_TEXT or (name in _TAKE_TEXT_FIRST and place == 0):
                texts.append(self._as_text(arg, wants))
            elif name in arguments.AGGREGATES and (areas := self._across_sheets(arg)):
                texts += [self._area(area, wants) for area in areas]
            else:
                texts.append(self._emit(arg, wants))
        return f"{name}({','.join(texts)})"

    def _across_sheets(self, node: Node) -> list[Area]:
        is_qualified = node["node_type"] == "Reference" and "!" in node["reference"]
        return self._resolver.across_sheets(node["reference"]) if is_qualified else []

    def _rewritten(self, name: str, args: list[Node], wants: Wants) -> str | None:
        match name, args:
            case "SN_WHY", [cell]:
                self._result.questions.append(self._named_area(cell, name))
                return str(Area(ANSWERS_SHEET, self._number + 1, len(self._result.questions)))
            case "SN_WHY", _:
                raise UnsupportedError("#VALUE!", "SN_WHY needs the address of a cell")
            case "SINGLE", [value]:
                return self._single(value)
            case "ANCHORARRAY", [anchor]:
                return self._spill(anchor, wants)
            case "ROWS" | "COLUMNS", [reference] if isinstance(area := self._follow(reference), Area):
                # formualizer would call ROWS(A$1:A5) in A5 a circular reference.
                return str(area.rows if name == "ROWS" else area.columns)
        return None

    def _unfamiliar(self, name: str, args: list[Node], wants: Wants) -> str:
        if "!" in name:
            raise UnsupportedError(
                "#NAME?", f"{name} is in another workbook or add-in, which snailxl doesn't open"
            )
        if name in _LOOK_AT_THE_FILE or not _is_built_in(name):
            shown = name.removeprefix("_XLUDF.")
            raise UnsupportedError(
                "#NAME?", f"snailxl doesn't know the function {shown}, and doesn't run macros"
            )
        self._result.reads_anywhere |= name in ("INDIRECT", "OFFSET")
        known = len(self._result.precedents)
        text = self._builtin(name, args, wants)
        if name in ("SUBTOTAL", "AGGREGATE"):
            self._refuse_hidden_rows(name, self._result.precedents[known:])
        if name == "INDIRECT":
            # It may have been given a name, and the engine knows none.
            text = f"IF(_X.FOUND({self._number},ROWS({text})),{text})"
        return self._guarded(text, wants)

    def _refuse_hidden_rows(self, name: str, areas: list[Area]) -> None:
        for area in areas:
            if any(
                area.holds(row, area.column)
                for row in self._resolver.package.worksheet(area.sheet).hidden_rows()
            ):
                raise UnsupportedError("#VALUE!", f"snailxl can't work out {name} over hidden rows")

    def _guarded(self, text: str, wants: Wants) -> str:
        """Where one value is wanted and several may come, which of them Excel would take is not known."""
        return f"_X.ONE({self._number},{text})" if wants in (Wants.VALUE, Wants.DOUBT) else text


def needs_array_entry() -> UnsupportedError:
    reason = "it has several values where one is expected. Enter it as an array formula (Ctrl+Shift+Enter)"
    return UnsupportedError("#VALUE!", reason)


def _address(area: Area) -> str:
    # The engine cuts whole columns and rows down to the cells in use, but only if they are spelt so.
    if area.rows == LAST_ROW:
        return f"{quote_sheet(area.sheet)}!{column_letters(area.column)}:{column_letters(area.last_column)}"
    if area.columns == LAST_COLUMN:
        return f"{quote_sheet(area.sheet)}!{area.row}:{area.last_row}"
    if area.size > MAX_AREA_CELLS:
        raise UnsupportedError("#REF!", f"{area} is too big: the limit is {MAX_AREA_CELLS:,} cells")
    return str(area)


def _literal(value: object) -> str:
    if isinstance(value, str) and value.startswith(TEXT_MARK):
        return '"' + value.removeprefix(TEXT_MARK).replace('"', '""') + '"'
    return str(value).upper()


def _is_text(node: Node) -> bool:
    return node["node_type"] == "Literal" and isinstance(node["value"], str)


@cache
def _is_built_in(name: str) -> bool:
    """formualizer lists no functions, but only an unknown one gives #NAME? when it is called."""
    if not name.replace(".", "").isalnum():
        return False
    trial = formualizer.Workbook()
    trial.add_sheet("Trial")
    trial.set_formula("Trial", 1, 1, f"={name}()")
    trial.evaluate_all()
    result = trial.get_value("Trial", 1, 1)
    return not (isinstance(result, dict) and result["kind"] in ("Name", "NImpl"))
