"""What the stations showed, in the wall's units."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

from snailxl.design.stations.quantities import Quantities, Row, quantities_of, tributaries
from snailxl.model.base import Scenario
from snailxl.model.wall import Wall

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Section:
    """One station. Where it could not be checked, or nothing passes, it has a `problem` and no wall."""

    station: str
    distance: float | None
    problem: str = ""
    # Whether the problem lies in its row of the table, and not in the design.
    is_bad_input: bool = False
    wall: Wall | None = field(default=None, repr=False)
    ok: bool = False
    fos: Mapping[Scenario, float | None] = field(default_factory=dict)
    governing: str = ""
    ratio: float | None = None
    rows: tuple[Row, ...] = field(default=(), repr=False)
    # Of the temporary and the permanent facing, where their details are given.
    thicknesses: tuple[float, float] | None = field(default=None, repr=False)
    warnings: tuple[str, ...] = ()
    not_checked: tuple[str, ...] = ()

    @property
    def verdict(self) -> str:
        return "not checked" if self.is_bad_input else "OK" if self.ok else "NG"

    def to_dict(self) -> dict[str, Any]:
        names = ("station", "distance", "ok", "verdict", "problem", "fos", "governing", "ratio")
        return {name: getattr(self, name) for name in names} | {
            "height": self.wall and self.wall.wall.height,
            "facing_design": self.wall and self.wall.facing.design,
            "nails": [asdict(row) for row in self.rows],
            "warnings": list(self.warnings),
            "not_checked": list(self.not_checked),
        }


@dataclass(frozen=True)
class WholeWall:
    """The sections are in order along the wall, and those with no readable station come last."""

    base: Wall = field(repr=False)
    sections: tuple[Section, ...]
    sized: bool

    @property
    def ok(self) -> bool:
        return all(section.ok for section in self.sections)

    @property
    def checked(self) -> list[Section]:
        return [section for section in self.sections if section.wall]

    @property
    def governing(self) -> Section | None:
        """The worst that fails; or else the one with the highest ratio of demand to capacity."""
        return max(self.checked, key=lambda section: (not section.ok, section.ratio or 0), default=None)

    @cached_property
    def spans(self) -> dict[float, tuple[float, float]]:
        """The stretch of wall that each station stands for: halfway to its neighbours."""
        return tributaries([s.distance for s in self.sections if s.distance is not None])

    @cached_property
    def by_station(self) -> list[Quantities]:
        """The quantities of each section in `checked`."""
        found = []
        for section in self.checked:
            assert section.wall is not None and section.distance is not None
            begin, end = self.spans[section.distance]
            found.append(quantities_of(section.wall, section.rows, section.thicknesses, end - begin))
        return found

    @property
    def quantities(self) -> dict[str, float | None]:
        """Neat totals, with no waste, of the sections that have a wall. See `Quantities` for the units."""
        strata = {layer for section in self.checked for row in section.rows for layer in row.layers}
        return Quantities.totals(self.by_station, len(strata))

    @property
    def table(self) -> "pd.DataFrame":
        """A row for each station."""
        import pandas as pd

        names = ("station", "distance", "verdict", "governing", "ratio", "problem")
        return pd.DataFrame([{name: getattr(s, name) for name in names} | dict(s.fos) for s in self.sections])

    def to_dict(self) -> dict[str, Any]:
        return {
            "units": self.base.units,
            "ok": self.ok,
            "governing": self.governing and self.governing.station,
            "stations": [section.to_dict() for section in self.sections],
            "quantities": self.quantities,
        }
