"""The cross-section, true to scale, with one slip surface on it."""

import textwrap

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import Normalize

from snailxl.design.geometry import SlipGeometry
from snailxl.model import units as u
from snailxl.model.edit import fingerprint
from snailxl.model.wall import Wall
from snailxl.sheets.drawings.canvas import INK, SLIP, SOIL_COLOURS, WATER, figure, saved
from snailxl.stability.polyline import Array, Polyline
from snailxl.stability.results import Analysis
from snailxl.stability.section import Section

# Told apart by dash and marker too, for a black-and-white print.
MODE_LOOKS = {
    "pullout": ("#1B7837", "solid", "o"),
    "bar yield": ("#5E3C99", (0, (5, 1)), "s"),
    "facing": ("#E66101", (0, (4, 1, 1, 1)), "^"),
    "not cut": ("#777777", (0, (1, 1)), "none"),
}
_MOST_LAYERS_LISTED = 6
_PLOT_SHARE = 0.7


def draw_section(
    wall: Wall, analysis: Analysis, height: float, kind: str = "png", *, map_of: Analysis | None = None
) -> bytes:
    """`map_of` adds every grid surface of a search, coloured by its F."""
    section = analysis.solver.problem.section
    slip = SlipGeometry(analysis) if analysis.surface else None
    with figure(height) as drawn:
        below, above = 26 / height, 15 / height
        axes = drawn.add_axes((0.065, below, _PLOT_SHARE - 0.075, 1 - below - above))
        box = axes.get_position()
        left, right, bottom = _frame(
            axes, wall, analysis, slip, map_of, box.width * drawn.get_figwidth() / (box.height * height / 72)
        )
        _ground(axes, wall, section, left, right, bottom)
        _loads(axes, wall, section, right)
        if map_of:
            _map(axes, map_of)
        _nails(axes, analysis)
        if slip:
            _slip(axes, slip, analysis.crack_depth)
        unit, symbol = (
            u.LENGTH.unit(wall.units).label,
            "F" if wall.method == "ASD" else "Capacity/demand ratio",
        )
        result = f"{symbol} = {analysis.fos:.3f}" if analysis.fos else "held by the nails alone"
        axes.set_title(
            f"{analysis.scenario.title()}: {result} (required {analysis.required:g})",
            loc="left",
            size=8,
            weight="bold",
            pad=3,
        )
        axes.set_xlabel(f"From the toe, {unit}", labelpad=1)
        axes.set_ylabel(f"Above the toe, {unit}", labelpad=1)
        axes.tick_params(length=2, pad=1, width=0.5)
        drawn.legend(
            loc="upper left",
            bbox_to_anchor=(_PLOT_SHARE - 0.01, 1 - above / 2),
            frameon=False,
            fontsize=6.2,
            handlelength=2.6,
        )
        return saved(drawn, fingerprint(wall), kind)


def _frame(
    axes: Axes,
    wall: Wall,
    analysis: Analysis,
    slip: SlipGeometry | None,
    map_of: Analysis | None,
    shape: float,
) -> tuple[float, float, float]:
    """Fit everything in, at one scale both ways."""
    problem = analysis.solver.problem
    section, nails, height = problem.section, problem.nails, wall.wall.height
    reach = [height, float(nails.tip_x.max(initial=0)), slip.end[0] if slip else 0]
    reach += [section.crest + map_of.limits[1]] if map_of and map_of.limits else []
    right = max(reach) + 0.2 * height
    left = -min(
        max(0.35 * height, slip.passive_end[0] * 1.15 if slip and slip.passive_end else 0), 2 * height
    )
    deepest = max(0, *(float(each.solver.depths.max()) for each in (analysis, map_of or analysis)))
    bottom = min(-deepest, float((nails.head_y - nails.length * nails.sin).min(initial=0))) - 0.15 * height
    top = float(section.behind.ground.over(0, right, run_on=False).y.max()) + 0.24 * height
    spare = (top - bottom) * shape - (right - left)
    if spare > 0:
        left, right = left - 0.3 * spare, right + 0.7 * spare
    else:
        bottom, top = bottom + 0.5 * spare / shape, top - 0.5 * spare / shape
    axes.set(xlim=(left, right), ylim=(bottom, top))
    return left, right, bottom


def _ground(axes: Axes, wall: Wall, section: Section, left: float, right: float, bottom: float) -> None:
    def across(in_front: Polyline, behind: Polyline) -> tuple[Array, Array]:
        a, b = in_front.over(0, -left, run_on=False).mirrored(), behind.over(0, right, run_on=False)
        return np.concatenate([a.x, b.x]), np.concatenate([a.y, b.y])

    def shown(value: float, quantity: u.Quantity) -> str:
        return f"{value:.4g} {quantity.unit(wall.units).label}".replace(" °", "°")

    for index, (soil, *tops) in enumerate(
        zip(wall.soil, section.in_front.tops, section.behind.tops, strict=True)
    ):
        name = textwrap.shorten(f"{index + 1} {soil.name}", 34, placeholder="…")
        values = f"γ {shown(soil.unit_weight, u.UNIT_WEIGHT)}, φ {shown(soil.friction_angle, u.ANGLE)}, c {shown(soil.cohesion, u.PRESSURE)}"
        label = f"{name}\n{values}" if index < _MOST_LAYERS_LISTED else None
        x, y = across(*tops)
        colour = SOIL_COLOURS[index % len(SOIL_COLOURS)]
        axes.fill_between(
            x,
            np.maximum(y, bottom),
            bottom,
            facecolor=colour,
            edgecolor="#888888",
            linewidth=0.4,
            label=label,
        )
    axes.plot(*across(section.in_front.ground, section.behind.ground), color=INK, linewidth=0.9)
    axes.plot([0, section.crest], [0, section.height], color=INK, linewidth=2.6, solid_capstyle="butt")
    if section.behind.water and section.in_front.water:
        lines = (
            section.in_front.water.line.lower(section.in_front.ground),
            section.behind.water.line.lower(section.behind.ground),
        )
        axes.plot(*across(*lines), color=WATER, linewidth=0.9, linestyle=(0, (6, 2)), label="Water")


def _loads(axes: Axes, wall: Wall, section: Section, right: float) -> None:
    strips, height = wall.loads.surcharges, section.height
    heaviest = max((max(s.load_begin, s.load_end or 0) for s in strips), default=0) or 1
    unit = u.PRESSURE.unit(wall.units).label
    for number, strip in enumerate(strips):
        begin, end = section.crest + strip.begin, section.crest + strip.end
        if begin >= right:
            continue
        last = strip.load_begin if strip.load_end is None else strip.load_end
        x = section.behind.ground.over(begin, min(end, right), run_on=False).x
        ground = section.behind.ground(x)
        top = ground + np.interp(x, [begin, end], [strip.load_begin, last]) / heaviest * 0.1 * height
        axes.fill_between(
            x,
            ground,
            top,
            facecolor="none",
            edgecolor="#555555",
            hatch="||||",
            linewidth=0.4,
            label=None if number else "Surcharge",
        )
        words = f"{strip.load_begin:.4g}" + (f" to {last:.4g}" if last != strip.load_begin else "")
        if len(strips) <= 6:
            axes.annotate(
                f"{words} {unit}",
                ((x[0] + x[-1]) / 2, top.max()),
                (0, 1.5),
                textcoords="offset points",
                ha="center",
                size=6,
            )
    if load := wall.loads.external:
        angle, head = np.radians(load.angle + (180 if load.load < 0 else 0)), (section.crest / 2, height / 2)
        tail = head[0] - 0.25 * height * np.cos(angle), head[1] - 0.25 * height * np.sin(angle)
        axes.annotate("", head, tail, arrowprops={"arrowstyle": "-|>", "color": INK, "linewidth": 0.8})
        axes.annotate(
            f"{abs(load.load):g} {u.LINE_LOAD.unit(wall.units).label}",
            tail,
            (-1, 3),
            textcoords="offset points",
            ha="center",
            size=6,
        )


def _nails(axes: Axes, analysis: Analysis) -> None:
    nails, listed = analysis.solver.problem.nails, set()
    tips = nails.tip_x[:, 0], (nails.head_y - nails.length * nails.sin)[:, 0]
    for nail, x0, y0, x1, y1 in zip(
        analysis.nails, nails.head_x[:, 0], nails.head_y[:, 0], *tips, strict=True
    ):
        colour, dashes, marker = MODE_LOOKS[nail.mode]
        label = None if nail.mode in listed else f"Nail: {nail.mode}"
        axes.plot(
            [x0, x1],
            [y0, y1],
            color=colour,
            linestyle=dashes,
            linewidth=1.1,
            marker=marker,
            markersize=3,
            markevery=[1],
            label=label,
        )
        listed.add(nail.mode)


def _slip(axes: Axes, slip: SlipGeometry, crack_depth: float) -> None:
    points = [slip.start, slip.bend, slip.end, (slip.end[0], slip.end[1] + crack_depth)]
    if slip.passive_end:
        points.insert(0, (-slip.passive_end[0], slip.passive_end[1]))
        axes.plot([0, 0], [slip.start[1], 0], color=SLIP, linewidth=0.6, linestyle=":")
    axes.plot(*zip(*points, strict=True), color=SLIP, linewidth=1.6, label="Slip surface")
    x = slip.bend[0]
    axes.plot(
        [x, x], [slip.bend[1], float(slip.section.behind.ground(x))], color=SLIP, linewidth=0.6, linestyle=":"
    )


def _map(axes: Axes, searched: Analysis) -> None:
    assert searched.grid is not None
    fos = searched.grid.solutions.fos
    # The lowest are drawn last, on top.
    order = np.flatnonzero(np.isfinite(fos))[np.argsort(-fos[np.isfinite(fos)])]
    if not len(order):
        return
    wedges = searched.solver.wedges(searched.grid.surfaces[order])
    scale = Normalize(fos.min(), 2 * fos.min())
    lines = LineCollection(
        list(np.stack([wedges.x.T, wedges.y.T], axis=-1)),
        array=fos[order],
        cmap="viridis",
        norm=scale,
        linewidths=0.35,
    )
    axes.add_collection(lines)
    assert axes.figure is not None
    bar = axes.figure.add_axes((_PLOT_SHARE + 0.02, 0.12, 0.24, 0.025))
    axes.figure.colorbar(
        lines, cax=bar, orientation="horizontal", extend="max", label="F of each grid surface"
    )
