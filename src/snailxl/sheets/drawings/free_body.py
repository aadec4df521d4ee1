"""The two wedges, drawn apart, with the forces that the free-body sheet works out."""

import math

import numpy as np
from matplotlib.axes import Axes

from snailxl.calc.results import Calculation
from snailxl.design.geometry import SlipGeometry
from snailxl.model import units as u
from snailxl.model.edit import fingerprint
from snailxl.model.site import Point
from snailxl.model.wall import Wall
from snailxl.sheets.drawings.canvas import INK, SLIP, SOIL_COLOURS, WATER, figure, saved
from snailxl.stability.polyline import Array
from snailxl.stability.results import Analysis

_NAIL = "#1B7837"
_ARROW = 20


def draw_free_body(wall: Wall, analysis: Analysis, body: Calculation, height: float) -> bytes:
    with figure(height) as drawn:
        axes = drawn.add_axes((0.01, 0.02, 0.98, 0.9))
        axes.set_axis_off()
        unit = u.LINE_LOAD.unit(wall.units).label
        if analysis.fos and isinstance(body["interslice"], float):
            _wedges(
                axes,
                SlipGeometry(analysis),
                body,
                analysis.fos,
                0.98 * drawn.get_figwidth() * 72,
                0.9 * height,
            )
            title = f"The wedges, to scale and drawn apart. Forces in {unit}; the arrows show only their directions."
        else:
            title = "The nails alone hold every mass, so there is no critical surface."
        drawn.text(0.01, 0.96, title, size=7, weight="bold", va="center")
        return saved(drawn, fingerprint(wall))


def _wedges(
    axes: Axes, slip: SlipGeometry, body: Calculation, fos: float, width: float, height: float
) -> None:
    """Drawn in points, so that the arrows and labels have room whatever the wall's size."""
    corners = (slip.start, slip.bend), (slip.bend, slip.end)
    outlines = [_outline(slip, *ends) for ends in corners]
    low, high = np.vstack(outlines).min(axis=0), np.vstack(outlines).max(axis=0)
    gap, side = 125, 85
    scale = min((width - gap - 2 * side) / (high[0] - low[0]), (height - 72) / (high[1] - low[1]))
    origin = np.array([(width - gap - scale * (high[0] - low[0])) / 2, 38]) - scale * low
    axes.set(xlim=(0, width), ylim=(0, height))

    def value(name: str) -> float:
        found = body.values.get(name)
        return found if isinstance(found, float) else 0.0

    for index, (outline, loads, plane) in enumerate(
        zip(outlines, body.tables["loads"], body.tables["planes"], strict=False)
    ):
        number, name = index + 1, ("lower", "upper")[index]
        points = origin + scale * outline + (index * gap, 0)
        axes.fill(*points.T, facecolor=SOIL_COLOURS[0], edgecolor=INK, linewidth=0.7)
        axes.plot(*points[:2].T, color=SLIP, linewidth=1.6)
        force = {key: item for key, item in (dict(loads) | dict(plane)).items() if isinstance(item, float)}
        theta, base = force["angle"], points[:2].mean(axis=0)
        across = np.array([math.sin(math.radians(theta)), -math.cos(math.radians(theta))])
        pore = f"\n(U{number} {force['pore_force']:.2f})" if force["pore_force"] else ""
        _arrow(
            axes,
            base,
            theta + 90,
            f"N{number} {value(f'{name}_normal'):.2f}{pore}\nS{number}/F {value(f'{name}_strength') / fos:.2f}",
            SLIP,
        )
        _arrow(axes, base + 5 * across, theta, "", SLIP, from_tail=True)

        top = np.array([points[:2, 0].mean(), np.interp(points[:2, 0].mean(), *points[:1:-1].T)])
        weights = f"W{number} {force['weight']:.2f}" + (
            f"\nP {force['surcharge']:.2f}" if force["surcharge"] else ""
        )
        _arrow(
            axes,
            top,
            -90,
            weights + (f"\n← Kw{number} {force['seismic']:.2f}" if force["seismic"] else ""),
            INK,
        )
        # The lower wedge has the interface on its right, and the upper one on its left.
        foot, head = (points[1], points[2]) if index == 0 else (points[0], points[-1])
        _arrow(
            axes,
            foot + (head - foot) * (0.8 - 0.1 * index),
            value("beta") + 180 * (1 - index),
            f"R {value('interslice'):.2f}" * (1 - index),
            INK,
        )
        if value("shear") and index == 0:
            axes.annotate(
                f"CV {value('shear'):.2f} ↓", foot + (head - foot) * 0.8, (4, -13), textcoords="offset points"
            )
        if pull := math.hypot(force["nail_level"], force["nail_down"]):
            angle = -math.degrees(math.atan2(force["nail_down"], force["nail_level"]))
            place = (
                points[0] + (points[1] - points[0]) * 0.92 if index else points[-1] * 0.6 + points[0] * 0.4
            )
            _arrow(axes, place, angle, f"Nails {pull:.2f}", _NAIL, from_tail=bool(index))
        if index == 0 and value("passive"):
            _arrow(axes, points[0] + (0, 2), value("delta"), f"Pp {value('passive'):.2f}", WATER)
        if force.get("external"):
            axes.annotate(
                f"Ext {force['external']:.2f}", points[-1], (-4, 4), textcoords="offset points", ha="right"
            )


def _outline(slip: SlipGeometry, start: Point, end: Point) -> Array:
    ground = slip.section.behind.ground.over(start[0], end[0], run_on=False)
    return np.array([start, end, *zip(ground.x[::-1], ground.y[::-1], strict=True)])


def _arrow(axes: Axes, at: Array, angle: float, label: str, colour: str, *, from_tail: bool = False) -> None:
    """An arrow that ends at a point, or starts there, with its label at the free end."""
    direction = np.array([math.cos(math.radians(angle)), math.sin(math.radians(angle))])
    outward = direction if from_tail else -direction
    free = at + _ARROW * outward
    tail, head = (at, free) if from_tail else (free, at)
    style = {"arrowstyle": "-|>", "color": colour, "linewidth": 0.8, "shrinkA": 0, "shrinkB": 0}
    axes.annotate("", tuple(head), tuple(tail), arrowprops=style)
    across = "left" if outward[0] > 0.35 else "right" if outward[0] < -0.35 else "center"
    upright = "bottom" if outward[1] > 0.6 else "top" if outward[1] < -0.6 else "center"
    x, y = free + 2 * outward
    axes.text(x, y, label, color=colour, ha=across, va=upright, linespacing=1.0)
