"""A wall's Input sheet. Optional parts that the wall doesn't use stand below the printed ones."""

from contextlib import suppress

from snailxl.calc.algebra.working import Inputs
from snailxl.calc.bond_guidance import bond_guidance
from snailxl.files.input_block import LAYER_TOPS
from snailxl.model.base import SCENARIOS
from snailxl.model.keys import to_path, value_at
from snailxl.model.settings import LoadFactors, ScenarioFactors
from snailxl.model.wall import Wall
from snailxl.sheets.calculators import FACING_FACTORS, FILE_KEYS, TITLE_BLOCK
from snailxl.sheets.form import ByScenario, Form, InputTable, Item, Remark, keys_under
from snailxl.sheets.kit.book import Book
from snailxl.sheets.kit.pages import start_sheet

_EQUAL_ROWS: list[Item] = ["nails.count", "nails.first_depth", "nails.vertical_spacing"]
_LRFD_FACTORS = ("cohesion", "friction", "nail_load")


def add_input_sheet(book: Book, inputs: Inputs, wall: Wall) -> Form:
    sheet = start_sheet(book, "Input", "Input")
    form = Form(sheet, inputs)
    sections = _sections(wall)
    for title, (items, is_used) in sections.items():
        if is_used:
            form.section(title, items)
    sheet.last_printed_row = len(sheet.lines)
    form.section(
        "Not used by this wall, and not printed",
        [Remark("Fill in what you need, then press Run or run snailxl build.")],
    )
    for title, (items, is_used) in sections.items():
        if not is_used:
            form.section(title, items)
    form.section(
        "Presumptive bond strengths (GEC 7 Tables 4.4 and 4.5)", list(map(Remark, bond_guidance(wall.units)))
    )
    form.close()
    return form


def _sections(wall: Wall) -> dict[str, tuple[list[Item], bool]]:
    def under(prefix: str, without: list[Item] | None = None) -> list[Item]:
        return [*keys_under(Wall, prefix, without or ())]

    def optional(items: list[Item]) -> tuple[list[Item], bool]:
        keys = [item for item in items if isinstance(item, str)]
        keys += [
            key.replace("*", s)
            for item in items
            if isinstance(item, ByScenario)
            for key in item.keys
            for s in SCENARIOS
        ]
        return items, any(_is_given(wall, key) for key in keys)

    names = [
        name
        for name in ScenarioFactors.model_fields
        if name != "loads" and (wall.method == "LRFD" or name not in _LRFD_FACTORS)
    ]
    loads = [name for name in LoadFactors.model_fields if name != "surcharges"]
    loads += [f"surcharges[{number}]" for number in range(1, len(wall.loads.surcharges) + 1)]
    on_loads: list[Item] = [
        Remark(
            "For studies only. They replace the nail load factor, and need one factor for every surcharge or none."
        ),
        ByScenario(tuple(f"factors.*.loads.{name}" for name in loads)),
    ]
    ground: list[Item] = [
        Remark(
            "Each line leads away from the wall, and the last runs on. With no lines the ground is level."
        ),
        InputTable("ground.above", "Above the wall"),
        InputTable("ground.in_front", "In front of the wall"),
    ]
    tops: list[Item] = [
        Remark(
            "Two or more points for each layer but the first, extended at both ends. Where tops cross, the later wins."
        ),
        InputTable(LAYER_TOPS),
    ]
    nails: list[Item] = [
        *under("nails", _EQUAL_ROWS),
        InputTable("nails.rows", "Rows, from the top. A blank cell takes the value above."),
    ]
    facing: list[Item] = [
        Remark(
            "Give the allowable or factored resistance for each scenario to run; or else a design or the details."
        ),
        *under("facing.resistance"),
        "facing.design",
    ]
    details = [
        *under("facing", [*facing, *under("facing.factors")]),
        FACING_FACTORS,
        *under("facing.factors.plate"),
    ]
    sections: dict[str, tuple[list[Item], bool]] = {
        "Title block": (list[Item](TITLE_BLOCK), True),
        "Other project fields": optional(under("project", list(TITLE_BLOCK))),
        "Wall": (["method", *under("wall")], True),
        "Ground": (ground, bool(wall.ground.above or wall.ground.in_front)),
        "Soils, from the top down": ([InputTable("soil")], True),
        "Tops of the layers": (tops, len(wall.soil) > 1),
        "Water": (
            [*under("water"), InputTable("water.points", "The water line, level beyond its ends")],
            wall.water is not None,
        ),
        "Nails": (nails, wall.nails is not None),
        "Facing": (facing, wall.nails is not None),
        "Facing details": optional(details),
        "Corrosion": optional(under("corrosion")),
        "Loads": (
            [*under("loads"), InputTable("loads.surcharges", "Surcharges, level from the top of the wall")],
            True,
        ),
        "Search": (under("search"), True),
        "Construction stages": optional(under("stages")),
        "Factors, where they differ from the defaults": optional(
            [ByScenario(tuple(f"factors.*.{name}" for name in names))]
        ),
        "Load factors": optional(on_loads),
        "Rules for sizing": optional(under("design")),
        "Uncertainty, for reliability": optional(under("reliability")),
        "File": (FILE_KEYS, True),
    }
    if wall.method == "ASD":
        del sections["Load factors"]
    return sections


def _is_given(wall: Wall, key: str) -> bool:
    # Not every scenario has every factor.
    with suppress(AttributeError):
        return value_at(wall, to_path(key)) not in (None, "")
    return False
