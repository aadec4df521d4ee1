"""The arguments and options that several commands share."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from snailxl.model.errors import InputError

if TYPE_CHECKING:
    from snailxl.stability.results import Surface

# Our own readers explain a missing or locked file, so typer is not to look.
WallFile = Annotated[
    Path, typer.Argument(metavar="WALL", readable=False, help="A wall file, or a wall's workbook.")
]
InputFile = Annotated[
    Path,
    typer.Argument(
        metavar="FILE", readable=False, help="A wall or calculator file, or one of our workbooks."
    ),
]
Workbook = Annotated[Path, typer.Argument(metavar="BOOK", readable=False, help="An .xlsx or .xlsm file.")]
Output = Annotated[Path, typer.Option("--output", "-o", readable=False, help="The file to write.")]
BookOutput = Annotated[
    Path | None,
    typer.Option(
        "--output", "-o", readable=False, help="Also write the calc workbook, with this study in it."
    ),
]
Force = Annotated[bool, typer.Option("--force", help="Replace the output if it exists.")]
Json = Annotated[bool, typer.Option("--json", help="Print the results as JSON, unrounded.")]
Linked = Annotated[bool, typer.Option("--linked", help="Use SN_ functions, which need the add-in.")]
Scenario = Annotated[str | None, typer.Option(metavar="NAME", help="temporary, permanent or seismic.")]
SurfaceText = Annotated[
    str | None,
    typer.Option(
        "--surface",
        metavar="NODE,BEND_X,BEND_Y[,DEPTH]",
        help="Solve this surface, with no search. NODE is from the wall's top; the bend is from its toe.",
    ),
]


def surface_from(text: str | None) -> "Surface | None":
    if text is None:
        return None
    from snailxl.stability.results import Surface

    numbers = numbers_from("--surface", text)
    if len(numbers) not in (3, 4):
        raise InputError.at("--surface", f"needs NODE,BEND_X,BEND_Y or those and DEPTH; {text!r} is neither")
    return Surface(numbers[0], (numbers[1], numbers[2]), *numbers[3:])


def numbers_from(option: str, text: str) -> list[float]:
    from snailxl.model.entries import ANY, Number

    try:
        return [Number("", allowed=ANY).read(part, None) for part in text.split(",")]
    except ValueError as error:
        raise InputError.at(option, str(error)) from None
