"""A formula as formualizer's syntax tree, and the refusal of one that can't be calculated faithfully."""

import re
from typing import Any

import formualizer

from snailxl.files.formula_text import BRACKETS, QUOTED_SHEET, STRING, link_numbers, plain_calls

Node = dict[str, Any]

# The tree spells the error #N/A and the text "#N/A" alike, so text is marked before it is parsed.
TEXT_MARK = "t"
_STRING = re.compile(rf"({STRING})|{QUOTED_SHEET}|{BRACKETS}")
_MAX_FORMULA_LENGTH = 8_192


class UnsupportedError(Exception):
    """The formula's value can't be known here. Its cell, and every cell that uses it, gets `code`."""

    def __init__(self, code: str, reason: str) -> None:
        super().__init__(reason)
        self.code, self.reason = code, reason


def parse(formula: str) -> Node:
    if "sn_" in formula.lower():
        formula = plain_calls(formula)
    if "[" in formula and link_numbers(formula) - {0}:  # link 0 is the workbook itself
        raise linked_elsewhere()
    if len(formula) > _MAX_FORMULA_LENGTH:
        raise unreadable()
    if '"' in formula:
        formula = _STRING.sub(lambda match: f'"{TEXT_MARK}{match[0][1:]}' if match[1] else match[0], formula)
    try:
        tree: Node = formualizer.parse(f"={formula}").to_dict()
    except (formualizer.ParserError, formualizer.TokenizerError):
        raise unreadable() from None
    return tree


def unreadable() -> UnsupportedError:
    return UnsupportedError("#NAME?", "snailxl can't read this formula")


def linked_elsewhere() -> UnsupportedError:
    return UnsupportedError("#REF!", "it links to another workbook or add-in, which snailxl doesn't open")
