"""body.png: pressure, shear and heat flux on a shaded 3D body, or on an outline that cuts cells."""
from importlib.util import find_spec
from itertools import product
from typing import Any, Optional

import numpy as np
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.colors import Normalize
from matplotlib.figure import Figure

from .flow_file import snapshots
from .plot_folder import Folder, title
from .results import Result

FIELDS = {"Pressure": "pressure", "SkinFrictionMagnitude": "shear", "WallHeatFlux": "heat_flux"}
COLOURS = "plasma"  # its low end is bright enough to show the shading
# The eye is this far beside and above the stream, for each unit upstream, so that the body has depth.
EYE_BESIDE, EYE_ABOVE = 0.75, 0.2
PIXELS = 700  # along the longer side
BATCH_PIXELS = 200_000  # tested at once, which bounds the memory


def read_zone(zone: Any, dimensions: int, fields: list[str]) -> tuple[Any, list[Any]]:
    """The faces of a body-fitted wall are quadrilaterals, and become two triangles each."""
    axes = [zone[f"GridCoordinates/Coordinate{axis}/ data"][()] for axis in "XYZ"[:dimensions]]
    nodes = np.stack([*axes, np.zeros_like(axes[0])][:3], axis=-1)
    values = [snapshots(zone)[-1][field][" data"][()].ravel() for field in fields]
    if "Facets" in zone:
        return nodes[zone["Facets/ElementConnectivity/ data"][()].reshape(-1, dimensions) - 1], values
    a, b, c, d = nodes[:-1, :-1], nodes[:-1, 1:], nodes[1:, 1:], nodes[1:, :-1]
    triangles = np.array([np.stack([a, b, c], axis=2), np.stack([a, c, d], axis=2)])
    return triangles.reshape(-1, 3, 3), [np.tile(value, 2) for value in values]


def image_signs(mesh: dict[str, Any]) -> list[Any]:
    """Factors of x, y and z that give the whole body. On cut cells only a meridian's image is missing."""
    mirrored = [False, mesh["axisymmetric"], False] if mesh.get("kind") == "cut-cell" else mesh["mirrored"]
    return list(product(*([1, -1] if mirror else [1] for mirror in mirrored)))


def read_wall(result: Result, base: str, fields: list[str]) -> tuple[Any, list[Any]]:
    """[facet][corner][3] and the fields, of "Wall" if flow.cgns lacks that base."""
    mesh = result.summary["mesh"]
    with result.flow_file.open() as file:
        zones = [read_zone(zone, mesh["dimensions"], fields) for zone in file.get(base, file["Wall"]).values()
                 if zone.attrs.get("label") == b"Zone_t"]
    facets, values = zip(*((corners * signs, loads) for corners, loads in zones
                           for signs in image_signs(mesh)))
    return np.concatenate(facets), [np.concatenate(field) for field in zip(*values)]


def unit(vector: Any) -> Any:
    return vector / np.maximum(np.linalg.norm(vector, axis=-1, keepdims=True), np.finfo(float).tiny)


def camera(stream: Any) -> Any:
    """The directions to the right, upwards and to the eye, which is on the windward side."""
    lift = unit(np.cross([0, 0, 1], stream)) if stream[:2].any() else np.array([0, 1, 0])
    eye = unit(-stream + EYE_BESIDE * np.cross(stream, lift) + EYE_ABOVE * lift)
    right = unit(np.cross(lift, eye))
    return np.array([right, np.cross(eye, right), eye])


def covered_pixels(corners: Any, first: Any, sizes: Any) -> tuple[Any, Any, Any]:
    """For each pixel in each triangle: the triangle, the pixel's (x, y), and its nearness to the eye."""
    counts = sizes.prod(axis=1)
    triangle = np.repeat(np.arange(len(corners)), counts)
    within = np.arange(len(triangle)) - (np.cumsum(counts) - counts)[triangle]
    pixel = first[triangle] + np.column_stack(np.divmod(within, sizes[triangle, 1]))
    x, y = (corners[triangle, :, d] - pixel[:, d, None] for d in range(2))
    weights = x[:, [1, 2, 0]] * y[:, [2, 0, 1]] - x[:, [2, 0, 1]] * y[:, [1, 2, 0]]  # barycentric
    total = weights.sum(axis=1)
    inside = (total != 0) & np.all(weights * total[:, None] >= 0, axis=1)
    nearness = np.sum(weights[inside] * corners[triangle[inside], :, 2], axis=1) / total[inside]
    return triangle[inside], pixel[inside], nearness


def visible_facets(seen: Any) -> Any:
    """The nearest triangle at each pixel [x][y], or -1. Matplotlib has no depth buffer, and painting from
    back to front lets the far side of a thin panel show through."""
    corners = seen - seen.min(axis=(0, 1))
    corners *= PIXELS / corners[..., :2].max()
    first = np.ceil(corners[..., :2].min(axis=1)).astype(int)
    sizes = np.floor(corners[..., :2].max(axis=1)).astype(int) + 1 - first
    shown = np.full((first + sizes).max(axis=0), -1)
    nearest = np.full(shown.shape, -np.inf)
    batches = np.cumsum(sizes.prod(axis=1)) // BATCH_PIXELS
    for batch in np.split(np.arange(len(seen)), np.flatnonzero(np.diff(batches)) + 1):
        triangle, pixel, nearness = covered_pixels(corners[batch], first[batch], sizes[batch])
        np.maximum.at(nearest, tuple(pixel.T), nearness)
        in_front = nearness == nearest[tuple(pixel.T)]
        shown[tuple(pixel[in_front].T)] = batch[triangle[in_front]]
    return shown


def draw_solid(axes: Any, facets: Any, colours: list[Any], stream: Any) -> None:
    seen = facets @ camera(stream).T
    normals = unit(np.cross(seen[:, 1] - seen[:, 0], seen[:, 2] - seen[:, 0]))
    brightness = 0.55 + 0.45 * abs(normals @ unit(np.array([-0.3, 0.4, 1])))  # lit from over the shoulder
    pixels = visible_facets(seen).T
    for axis, colour in zip(axes, colours):
        shaded = colour[pixels, :3] * brightness[pixels, None]
        axis.imshow(np.where(pixels[..., None] < 0, 1, shaded), origin="lower")
        axis.set_axis_off()


def draw_outline(axes: Any, facets: Any, colours: list[Any]) -> None:
    for axis, colour in zip(axes, colours):
        axis.add_collection(LineCollection(facets[..., :2], colors=colour, linewidths=4, capstyle="round"))
        axis.autoscale()
        axis.set(xlabel="x (m)", ylabel="y (m)")
        axis.set_aspect("equal", adjustable="datalim")


def body(folders: list[Folder]) -> Optional[Figure]:
    runs = [(folder, flow) for folder in folders if (flow := folder.flow) and flow.folder and flow.surface
            and (folder.has_cut_cells or flow.summary["mesh"]["dimensions"] == 3)]
    if not runs or not find_spec("h5py"):  # the field map asks for it
        return None
    figure = Figure(figsize=(14, 4.8 * len(runs)), layout="constrained")
    for row, (folder, flow) in zip(figure.subplots(len(runs), len(FIELDS), squeeze=False), runs):
        facets, values = read_wall(flow, "WallMap", list(FIELDS))
        colours = []
        for axis, column, value in zip(row, FIELDS.values(), values):
            scale = ScalarMappable(Normalize(np.nanmin(value), np.nanmax(value)), COLOURS)
            bar = figure.colorbar(scale, ax=axis, label=title(column), location="bottom", shrink=0.8)
            bar.ax.locator_params(nbins=5)
            axis.set_title(folder.name)
            colours.append(scale.to_rgba(value))
        if facets.shape[1] == 3:
            draw_solid(row, facets, colours, folder.stream)
        else:
            draw_outline(row, facets, colours)
    return figure
