"""Reads the base Flow of flow.cgns with h5py, and gives its fields the names of the tables."""
import re
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .errors import BadInput

Array = NDArray[np.float64]
Table = dict[str, Array]


def table_name(cgns_name: str) -> str:
    """TemperatureRotational is temperature_rotational. A species keeps its capitals."""
    name = cgns_name.removeprefix("Viscous").removeprefix("Kinetic")
    if name.startswith("MassFraction"):
        return "mass_fraction_" + re.sub(r"^Level(?=\d{3}$)", "level_", name.removeprefix("MassFraction"))
    return re.sub(r"(?<=[a-z])(?=[A-Z])", "_", name).lower()


def snapshots(zone: Any) -> list[Any]:
    names = sorted((name for name in zone if name.startswith("FlowSolution")), key=lambda n: (len(n), n))
    return [zone[name] for name in names]


def with_centres(fields: Table, nodes: Array) -> Table:
    """Adds x, y and z: the mean of each cell's corners."""
    for _ in range(nodes.ndim - 1):  # each turn averages along the first direction, and puts it last
        nodes = np.moveaxis((nodes[1:] + nodes[:-1]) / 2, 0, -2)
    return {**fields, "x": nodes[..., 0], "y": nodes[..., 1], "z": nodes[..., 2]}


class FlowFile:
    """Reads on demand, since fields are large, and so must notice if another run has replaced the file."""

    def __init__(self, path: Path) -> None:
        self.path, self.stamp = path, self.stamp_of(path)

    @staticmethod
    def stamp_of(path: Path) -> Any:
        return (path.stat().st_ino, path.stat().st_mtime_ns) if path.exists() else None

    def open(self) -> Any:
        import h5py
        if self.stamp_of(self.path) != self.stamp:
            raise BadInput(f"{self.path} has changed since this result was read; load its folder again")
        try:
            return h5py.File(self.path, "r")
        except OSError as error:
            raise BadInput(f"{self.path}: cannot read it ({error})") from None

    def nodes(self) -> Array:
        with self.open() as file:
            grid = file["Flow/Block/GridCoordinates"]
            axes = [grid[f"Coordinate{axis}/ data"][()] for axis in "XYZ" if f"Coordinate{axis}" in grid]
        return np.stack([*axes, np.zeros_like(axes[0])][:3], axis=-1)

    def fields(self, number: int) -> Table:
        with self.open() as file:
            return {table_name(name): node[" data"][()]
                    for name, node in snapshots(file["Flow/Block"])[number].items()
                    if node.attrs.get("label") == b"DataArray_t"}

    def times(self) -> Array:
        with self.open() as file:
            values = file.get("Flow/BaseIterativeData/TimeValues/ data")
            return np.zeros(1) if values is None else np.array(values)
