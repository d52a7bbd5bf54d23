"""A run or a sweep as the pictures see it, and the titles of its columns."""
from typing import Any, Optional, Union

import numpy as np

from .results import Result, Sweep, Table

UNITS = {"time": "s", "altitude": "m", "speed": "m/s", "angle_of_attack": "degrees", "density": "kg/m³",
         "temperature": "K", "pressure": "Pa", "shear": "Pa", "heat_flux": "W/m²", "peak_heat_flux": "W/m²",
         "velocity": "m/s", "velocity_y": "m/s", "x": "m", "arc_length": "m", "sideslip": "degrees",
         "distance_along_the_stream": "m", "heat_flux_chemical": "W/m²"}


class Folder:
    def __init__(self, source: Union[Result, Sweep], index: int, alone: bool) -> None:
        self.source, self.colour = source, f"C{index % 10}"
        self.dashes = ["-", "--", ":", "-."][index % 4]
        place = "/".join(source.folder.resolve().parts[-2:]) if source.folder else f"run {index + 1}"
        self.name = "" if alone else place.replace("results/", "")
        self.summary = source.summary if isinstance(source, Result) else {}

    def table(self, name: str) -> Table:
        """A copy, to which columns may be added. Empty if there are no rows."""
        table = getattr(self.source, "table" if name == "sweep" else name, {})
        return dict(table) if any(len(column) for column in table.values()) else {}

    @property
    def flow(self) -> Optional[Result]:
        """The run, if it has fields."""
        if not isinstance(self.source, Result) or "mesh" not in self.summary:
            return None
        return self.source if not self.source.folder or self.source.flow_file.path.exists() else None

    def section(self, name: str) -> dict[str, Any]:
        return dict(self.summary.get("case", {}).get(name, {}))

    @property
    def has_cut_cells(self) -> bool:
        return bool(self.summary.get("mesh", {}).get("kind") == "cut-cell")

    @property
    def stream(self) -> Any:
        """Its direction, in the body's axes."""
        a, b = (np.radians(self.section("freestream").get(key, 0)) for key in ("angle_of_attack", "sideslip"))
        return np.array([np.cos(a) * np.cos(b), np.sin(a) * np.cos(b), np.sin(b)])

    def label(self, *words: str) -> str:
        return ", ".join(word for word in (self.name, *words) if word)


def take(table: Table, rows: Any) -> Table:
    return {name: values[rows] for name, values in table.items()}


def title(column: str) -> str:
    return column.replace("_", " ") + (f" ({UNITS[column]})" if column in UNITS else "")
