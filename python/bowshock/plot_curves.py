"""The pictures of tables: convergence, surface, profile, probes and sweep."""
from typing import Any, Optional

import numpy as np
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure

from .plot_folder import UNITS, Folder, take, title
from .results import Table

MODES = {"translational": "-", "rotational": "--", "vibrational": ":"}
SPECIES_PREFIX = "mass_fraction_"
LEAST_MASS_FRACTION = 1e-4  # that is drawn
LISTS = ("altitude", "speed", "angle_of_attack", "sideslip")
LIFTING = ["lift_coefficient", "moment_z_coefficient"]
LATERAL = ["side_force_coefficient", "moment_x_coefficient", "moment_y_coefficient"]


def panels(along: str, columns: list[str], across: int = 1) -> tuple[Figure, dict[str, Any]]:
    rows = len(columns) // across
    figure = Figure(figsize=(4 + 4 * across, 0.8 + 2.3 * rows), layout="constrained")
    grid = figure.subplots(rows, across, sharex=True, squeeze=False)
    for axis, column in zip(grid.flat, columns):
        axis.set_ylabel(title(column))
        axis.grid(alpha=0.3)
    for axis in grid[-1]:
        axis.set_xlabel(title(along))
    return figure, dict(zip(columns, grid.flat))


def draw_species(axis: Any, folder: Folder, table: Table, along: str) -> None:
    """A colour for each species, and a kind of line for each folder."""
    names = [name for name in table if name.startswith(SPECIES_PREFIX)]
    for number, name in enumerate(names):
        if table[name].max() > LEAST_MASS_FRACTION:
            axis.plot(table[along], table[name], folder.dashes, color=f"C{number}",
                      label=folder.label(name[len(SPECIES_PREFIX):]))
    axis.set(yscale="log", ylim=(LEAST_MASS_FRACTION, 1.5))


def draw_curves(axes: dict[str, Any], folder: Folder, table: Table, along: str, **style: Any) -> None:
    for column, axis in axes.items():
        if column == "temperature":
            gas = folder.section("gas")
            unknown = "rotational_dof" not in gas  # of a mixture, or a run without a summary yet
            present = [True, unknown or gas["rotational_dof"], unknown or gas.get("vibrational_temperature")]
            for (mode, dashes), _ in filter(lambda pair: pair[1], zip(MODES.items(), present)):
                axis.plot(table[along], table[f"temperature_{mode}"], dashes, label=folder.label(mode),
                          color=folder.colour if folder.name else None)
        elif column == "mass_fraction":
            draw_species(axis, folder, table, along)
        elif column in table:  # earlier versions have no chemical heat flux
            known = np.isfinite(table[column])
            axis.plot(table[along][known], table[column][known],
                      **{"color": folder.colour, "label": folder.label(), **style})


def tables(folders: list[Folder], name: str) -> list[tuple[Folder, Table]]:
    return [(folder, table) for folder in folders if (table := folder.table(name))]


def convergence(folders: list[Folder]) -> Optional[Figure]:
    if not (runs := tables(folders, "history")):
        return None
    transient = all(table["time"][-1] > 0 for _, table in runs)
    walls = any(table["drag"].any() or table["heat_load"].any() for _, table in runs)
    columns = ["temperature", "entropy"] if transient else ["residual"]
    figure, axes = panels("time" if transient else "step", columns + (["drag", "heat_load"] if walls else []))
    for folder, table in runs:
        steps = table if transient else take(table, slice(1, None))
        draw_curves(axes, folder, steps, "time" if transient else "step")
    if not transient:
        axes["residual"].set_yscale("log")
    return figure


def wall_along_arc(folder: Folder) -> Table:
    """Empty in 1D, and on cut cells in 3D. An outline's segments can be long, so its wall pieces serve."""
    if folder.has_cut_cells and folder.summary["mesh"]["dimensions"] == 3:
        return {}
    table = folder.table("wall_pieces" if folder.has_cut_cells else "surface")
    if not table or not table["arc_length"].any():
        return {}
    # Faces on the side of negative y go to the left, so that the two sides do not lie on each other.
    table["arc_length"] = table["arc_length"] * np.where(table["y"] < 0, -1, 1)
    return take(table, np.argsort(table["arc_length"]))


def surface(folders: list[Folder]) -> Optional[Figure]:
    if not (runs := [(folder, table) for folder in folders if (table := wall_along_arc(folder))]):
        return None
    catalytic = any(np.any(table.get("heat_flux_chemical", 0)) for _, table in runs)
    columns = ["pressure", "shear", "heat_flux"] + (["heat_flux_chemical"] if catalytic else [])
    figure, axes = panels("arc_length", columns)
    dots = {"linestyle": "", "marker": ".", "markersize": 3}
    for folder, table in runs:
        parts = list(folder.summary.get("parts", {}))
        if len(parts) < 2:
            style = dots if table["z"].any() or folder.has_cut_cells else {}
            draw_curves(axes, folder, table, "arc_length", **style)
            continue
        for number, name in enumerate(parts):
            draw_curves(axes, folder, take(table, table["part"] == number), "arc_length", **dots,
                        color=None, label=folder.label(name))
    return figure


def profile(folders: list[Folder]) -> Optional[Figure]:
    if not (runs := tables(folders, "profile")):
        return None
    plates = all(folder.section("geometry").get("shape") == "plates" for folder, _ in runs)
    along = "distance_along_the_stream" if any(folder.has_cut_cells for folder, _ in runs) else "x"
    columns = ["density", "velocity_y" if plates else "velocity", "temperature"]
    mixture = any(name.startswith(SPECIES_PREFIX) for _, table in runs for name in table)
    figure, axes = panels(along, columns + (["mass_fraction"] if mixture else []))
    for folder, table in runs:
        table["distance_along_the_stream"] = folder.stream @ [table[axis] for axis in "xyz"]
        draw_curves(axes, folder, table, along)
    if any(table["density"].max() > 20 * table["density"].min() for _, table in runs):
        axes["density"].set_yscale("log")
    return figure


def marginal(probe: Table, components: list[str]) -> tuple[list[Any], Any]:
    """The mass for each unit of these velocity components, on their product grid."""
    nodes, places = zip(*(np.unique(probe[name], return_inverse=True) for name in components))
    mass = np.zeros([len(axis) for axis in nodes])
    np.add.at(mass, places, probe["distribution"] * probe["weight"])
    widths = [np.gradient(axis) for axis in nodes]
    return list(nodes), mass / (widths[0] if len(widths) == 1 else np.outer(*widths))


def draw_velocity_plane(figure: Figure, axis: Any, folder: Folder, probe: Table) -> None:
    across = "$v_y$ (m/s)"
    if folder.summary.get("mesh", {}).get("axisymmetric"):
        across = "speed across the axis (m/s)"
        probe = {**probe, "velocity_y": np.hypot(probe["velocity_y"], probe["velocity_z"]).round(6)}
    (x, y), mass = marginal(probe, ["velocity_x", "velocity_y"])
    image = axis.pcolormesh(x, y, np.maximum(mass.T, 1e-9 * mass.max()), shading="nearest", cmap="magma",
                            norm=LogNorm(1e-6 * mass.max(), mass.max(), clip=True))
    figure.colorbar(image, ax=axis, label="kg/m³ per (m/s)²")
    axis.set(xlabel="$v_x$ (m/s)", ylabel=across, aspect="equal", title=folder.name)


def probes(folders: list[Folder]) -> Optional[Figure]:
    if not (runs := tables(folders, "probes")):
        return None
    count, planar = int(max(table["probe"].max() for _, table in runs)), runs[0][1]["velocity_y"].any()
    figure = Figure(figsize=(11 if planar else 7, 3.2 * count), layout="constrained")
    rows = figure.subplots(count, 1 + int(planar), squeeze=False)
    for folder, table in runs:
        for number in np.unique(table["probe"]).astype(int):
            probe, row = take(table, table["probe"] == number), rows[number - 1]
            (x,), mass = marginal(probe, ["velocity_x"])
            row[0].semilogy(x, mass, ".-", color=folder.colour, label=folder.label())
            if folder is runs[0][0]:
                place = ", ".join(f"{probe[axis][0]:.3g}" for axis in "xyz")
                row[0].set(title=f"probe {number} at ({place}) m", xlabel="$v_x$ (m/s)",
                           ylabel="kg/m³ per m/s", ylim=(1e-7 * mass.max(), 3 * mass.max()))
                if planar:
                    draw_velocity_plane(figure, row[1], folder, probe)
    return figure


def sweep(folders: list[Folder]) -> Optional[Figure]:
    if not (runs := tables(folders, "sweep")):
        return None
    for _, table in runs:  # tables of earlier versions have no sideslip
        for name in ("sideslip", *LATERAL):
            table.setdefault(name, np.zeros_like(table["point"]))
    first = runs[0][1]
    sizes = {name: len(set(first[name])) for name in ("time", *LISTS, "density")
             if np.isfinite(first[name]).all()}
    along = max(sizes, key=lambda name: sizes[name])
    if first["sideslip"].any():
        columns = ["drag_coefficient", *LIFTING, *LATERAL, "peak_heat_flux", "heat_load"]
        figure, axes = panels(along, columns, across=2)
    else:
        lifting = LIFTING if first["angle_of_attack"].any() else []
        figure, axes = panels(along, ["drag_coefficient", *lifting, "peak_heat_flux", "heat_load"])
    for folder, table in runs:
        # Lists were multiplied if the abscissa repeats; each combination of the others is then a curve.
        others = [name for name in LISTS if name != along and sizes.get(name, 0) > 1
                  and len(set(zip(table[along], table[name]))) > len(set(table[along]))]
        labels = [", ".join(f"{name.replace('_', ' ')} {table[name][n]:g} {UNITS[name]}" for name in others)
                  for n in range(len(table[along]))]
        for label in dict.fromkeys(labels):
            rows = [n for n in np.argsort(table[along]) if labels[n] == label]
            draw_curves(axes, folder, take(table, rows), along, marker="o", label=folder.label(label),
                        color=None)
    if along == "density":
        axes["heat_load"].set_xscale("log")
    return figure
