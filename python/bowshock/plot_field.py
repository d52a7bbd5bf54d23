"""field.png and species.png: temperature, density and mass fractions in a plane, with the body masked where
it cuts the cells."""
import sys
from importlib.util import find_spec
from typing import Any, Optional

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure

from .plot_body import read_wall
from .plot_folder import Folder, title
from .results import Result

SHOWN = {"temperature_translational": "translational temperature (K)", "density": title("density")}
# The cells of a cut mesh grow outwards, so the picture ends this many body lengths from the body.
MARGIN = 0.7
SPECIES_ACROSS = 3


def planes(flow: Result, fields: list[str]) -> list[list[Any]]:
    """x, y and the fields: of a 2D mesh, or of a 3D mesh's layers in the plane z = 0."""
    x, y, z = np.moveaxis(flow.nodes, -1, 0)
    values = [flow.fields[field] for field in fields]
    if x.ndim < 3:
        return [[x, y, *values]] if x.ndim == 2 else []
    layers = [(slice(None),) * axis + (n,) for axis in range(3) for n in range(x.shape[axis])]
    heights = np.array([np.ptp(z[at]) + abs(z[at]).max() if np.ptp(y[at]) > 1e-9 * np.ptp(y) else np.inf
                        for at in layers])
    flattest = [at for at, height in zip(layers, heights) if height <= heights.min() + 1e-9 * np.ptp(z)]
    cells = [(*at[:-1], min(at[-1], x.shape[len(at) - 1] - 2)) for at in flattest]
    return [[x[at], y[at], *(value[inside] for value in values)] for at, inside in zip(flattest, cells)]


def cut_plane(flow: Result, fields: list[str], height: float) -> list[Any]:
    """x, y and the fields of a cut mesh's cells at z = height, with the solid ones masked."""
    layer: Any = ()
    if flow.nodes.ndim == 4:
        layer = np.searchsorted(flow.nodes[1:-1, 0, 0, 2], height, side="right")
    x, y, _ = np.moveaxis(flow.nodes[layer], -1, 0)
    gas = flow.fields["gas_fraction"][layer]
    return [x, y, *(np.where(gas > 0, flow.fields[field][layer], np.nan) for field in fields)]


def wall_points(flow: Result) -> Any:
    """The centres of the wall pieces, with their mirror images."""
    mesh = flow.summary["mesh"]
    points = np.column_stack([flow.wall_pieces[axis] for axis in "xyz"])
    mirrored = np.logical_or(mesh["mirrored"], [False, mesh["axisymmetric"], False])
    return np.concatenate([points, np.where(mirrored, -points, points)])


def section(facets: Any, height: float) -> Any:
    """The segments in which the plane z = height meets triangles. An outline is its own section."""
    if facets.shape[1] == 2:
        return facets[..., :2]
    above = facets[..., 2] > height
    crossed = above != np.roll(above, -1, axis=1)
    start, end = facets[crossed], np.roll(facets, -1, axis=1)[crossed]
    way = (height - start[:, 2]) / (end[:, 2] - start[:, 2])
    return (start + way[:, None] * (end - start))[:, :2].reshape(-1, 2, 2)


class Plane:
    """What is drawn of one run."""

    def __init__(self, folder: Folder, flow: Result, fields: list[str]) -> None:
        self.folder, self.caption, self.outline = folder, folder.name, np.zeros((0, 2, 2))
        mesh = folder.summary.get("mesh", {})
        self.signs = [1, -1] if mesh.get("axisymmetric") or mesh.get("mirrored", [0, 0])[1] else [1]
        if not folder.has_cut_cells:
            self.blocks = planes(flow, fields)
            return
        # A run without a folder keeps no surface, so its body is only the masked cells.
        facets = read_wall(flow, "Wall", [])[0] if flow.folder else None
        corners = wall_points(flow) if facets is None else facets.reshape(-1, 3)
        height = 0 if mesh["mirrored"][2] else (corners[:, 2].min() + corners[:, 2].max()) / 2
        self.blocks = [cut_plane(flow, fields, height)]
        if facets is not None:
            self.outline = section(facets, height)
        margin = MARGIN * mesh["body_length"]
        self.low, self.high = corners.min(axis=0) - margin, corners.max(axis=0) + margin
        if mesh["dimensions"] == 3:
            self.caption = folder.label(f"z = {round(height, 6) + 0:.3g} m")

    def draw_body(self, axis: Any) -> None:
        if not self.folder.has_cut_cells:
            return
        axis.set_facecolor("0.75")
        (left, right), (bottom, top) = axis.get_xlim(), axis.get_ylim()
        axis.add_collection(LineCollection(self.outline, colors="white", linewidths=0.8))
        axis.set(xlim=(max(left, self.low[0]), min(right, self.high[0])),
                 ylim=(max(bottom, self.low[1]), min(top, self.high[1])))

    def draw(self, axis: Any, number: int, label: str, spans_decades: bool = False) -> None:
        """Maps the field that has this place in the list."""
        values = [block[2 + number] for block in self.blocks]
        low, high = np.nanmin([np.nanmin(v) for v in values]), np.nanmax([np.nanmax(v) for v in values])
        colours = {"vmin": low, "vmax": high, "cmap": "inferno"}
        if spans_decades and high > 5 * low:
            colours = {"norm": LogNorm(max(low, 1e-4 * high), high, clip=True), "cmap": "viridis"}
        for block, value in zip(self.blocks, values):
            for sign in self.signs:
                image = axis.pcolormesh(block[0], sign * block[1], value, **colours)
        axis.figure.colorbar(image, ax=axis, label=label)
        axis.set(aspect="equal", xlabel="x (m)", ylabel="y (m)", title=self.caption)
        self.draw_body(axis)


def field(folders: list[Folder]) -> Optional[Figure]:
    try:
        runs = [plane for folder in folders
                if folder.flow and (plane := Plane(folder, folder.flow, list(SHOWN))).blocks]
    except ImportError:
        print("bowshock: warning: the field map needs h5py; install python3-h5py", file=sys.stderr)
        return None
    if not runs:
        return None
    figure = Figure(figsize=(11, 4.8 * len(runs)), layout="constrained")
    for row, plane in zip(figure.subplots(len(runs), 2, squeeze=False), runs):
        for number, (axis, (name, label)) in enumerate(zip(row, SHOWN.items())):
            plane.draw(axis, number, label, spans_decades=name == "density")
    return figure


def species(folders: list[Folder]) -> Optional[Figure]:
    maps = []
    for folder in folders:
        names = folder.summary.get("species", [])
        if len(names) > 1 and (flow := folder.flow) and (not flow.folder or find_spec("h5py")):
            plane = Plane(folder, flow, [f"mass_fraction_{name}" for name in names])
            maps += [(plane, number, name) for number, name in enumerate(names) if plane.blocks]
    if not maps:
        return None
    rows = -(-len(maps) // SPECIES_ACROSS)
    figure = Figure(figsize=(4.7 * SPECIES_ACROSS, 4.2 * rows), layout="constrained")
    for place, (plane, number, name) in enumerate(maps, start=1):
        plane.draw(figure.add_subplot(rows, SPECIES_ACROSS, place), number, f"mass fraction of {name}")
    return figure
