"""The Basis sheet: contents, method, codes, assumptions and notation."""

from snailxl.model.wall import Wall
from snailxl.sheets.kit import styles as s
from snailxl.sheets.kit.book import Sheet
from snailxl.sheets.kit.lines import LEGEND, add_heading, add_text
from snailxl.sheets.kit.pages import page_breaks

_METHOD = (
    "The analysis follows the published method of Caltrans' Snail: force equilibrium of two wedges with a vertical "
    "interface, and of a passive wedge where the surface runs below the toe. It has not been compared with Snail itself.",
    "Soil strength is mobilised as c/F and tan φ/F. Nail forces are factored beforehand and are not divided by F. The "
    "force in a nail is the least of its facing resistance plus the pullout in front of the cut, its bar's resistance, "
    "and the pullout behind the cut.",
    "Snail's grid of surfaces is searched first. The node and the bend are then moved freely to find the lowest F.",
)
_LRFD = (
    "Under LRFD, F is the capacity/demand ratio on factored strengths, and the factored envelope of each nail is "
    "divided by the nail load factor. Sliding, heave and the stages remain factor-of-safety checks."
)
_CODES = (
    "Caltrans, Snail User Guide (2020), section 3: the stability method. Cited as the Snail guide.",
    "FHWA Geotechnical Engineering Circular 7, Soil Nail Walls (2003 and 2015): factors, T0, facing, tests and external "
    "checks. Cited as GEC 7. Its values were taken second-hand, and a value marked unconfirmed had no source at hand: "
    "check those against your own copy.",
)
_LIMITS = (
    "Global stability is not covered: check deep slips with a slope stability program. Nor is bearing capacity.",
    "The section is plane, and long. Nails carry tension only. Each plane uses c and φ averaged by length.",
    "Pore pressure comes from the vertical distance to the water line. No water acts on the interface, in a crack, or "
    "above the ground. Tension on a plane or the interface is kept, and noted.",
    "Surcharges are vertical. The seismic coefficient acts on soil weight alone, out of the wall.",
)
_READING = (
    "Shaded cells are inputs. The search's results are kept on the Record sheet; all else is a formula. The code "
    "beside Inputs in the title block changes with any input, and ties this printout to its file."
)
_NOTATION = {
    "F": "Factor of safety",
    "H": "Wall height",
    "c, φ, γ": "Cohesion, friction angle, unit weight",
    "q_u, r": "Bond strength; pullout per length",
    "L, α, D": "Nail length, inclination, hole diameter",
    "S_H, S_V": "Nail spacings",
    "T, Tmax, T0": "Nail force; the largest; that at the head",
    "R_F": "Allowable or factored facing resistance",
    "1, 2, 3": "Lower, upper and passive wedge",
    "θ, l": "Angle and length of a wedge's base",
    "W, P, Kw": "Weight, surcharge, seismic force",
    "C, μ, U": "Cohesive force, tan φ, pore force",
    "N, S": "Normal force and strength on a base",
    "R, β, CV": "Interslice force, its angle, its cohesion",
    "Pp, δ": "Passive force and its angle",
    "Ext, ψ": "External load and its angle",
}


def add_basis(sheet: Sheet, wall: Wall) -> None:
    """Call this once the other printed sheets are complete: the contents count their pages."""
    printed = [each for each in sheet.book.sheets if each.printed]
    add_heading(sheet, "Contents")
    half = -(-len(printed) // 2)
    rows = [sheet.add_row(11.25) for _ in range(half)]
    for title, paragraphs in (
        ("Method", (*_METHOD, *([_LRFD] if wall.method == "LRFD" else []))),
        ("Codes and editions", _CODES),
        ("Assumptions and limits", _LIMITS),
        ("Reading these sheets", (_READING, LEGEND)),
    ):
        add_heading(sheet, title)
        for paragraph in paragraphs:
            add_text(sheet, paragraph, s.TEXT.but(font_size=8))
    add_heading(sheet, "Notation")
    meanings = list(_NOTATION.items())
    for pair in zip(meanings[:8], meanings[8:], strict=True):
        row = sheet.add_row(11.25)
        for column, (symbols, meaning) in zip((s.FIRST, s.FIRST + 6), pair, strict=True):
            sheet.put(row, column, symbols, s.BOLD.but(font_size=8), 2)
            sheet.put(row, column + 2, meaning, s.BASE.but(font_size=8, shrink=True), 4)

    page = 1
    for index, each in enumerate(printed):
        row, column = rows[index % half], s.FIRST + 6 * (index // half)
        sheet.put(row, column, each.title, s.BASE.but(font_size=8), 4)
        sheet.put(row, column + 4, f"sheet {page}", s.BASE.but(font_size=8), 2)
        page += len(page_breaks(each)) + 1
