"""Sets the four collision models beside DSMC on one cylinder, along its wall and through its shock."""
import argparse
import sys
import tempfile

import matplotlib.pyplot as plt
import numpy as np
from harness import ROOT, Program, read_table
from reference_cases import CASES, Comparison
from references import markdown_table, replace_tables

NAME = "dsmc-nitrogen-m15"
PAGE = ROOT / "docs" / "choosing-a-model.md"
PICTURE = ROOT / "docs" / "images" / "models.png"
MODELS = ["bgk", "es-bgk", "fokker-planck", "es-fokker-planck"]
ELLIPSOIDAL = ["es-bgk", "es-fokker-planck"]  # these must meet the case's limits
COLUMNS = " | ".join(f"`{model}`" for model in MODELS)
WALL = f"| difference from DSMC | {COLUMNS} |"
SHOCK = f"| on the stagnation line | DSMC | {COLUMNS} |"
RADIUS = 0.1524
SECTORS = [(0, 15), (15, 60), (60, 120), (120, 150), (150, 180)]  # degrees from the nose
PRECURSOR_PLACES = [0.2, 0.3]  # metres ahead of the nose
WALL_PANELS = [("heat_flux", "W/m²", "linear"), ("heat_flux", "W/m²", "log"), ("pressure", "Pa", "log")]
SHOCK_PANELS = [("temperature_translational", "K", "log"), ("temperature_rotational", "K", "linear"),
                ("density", "kg/m³", "log")]


def wall_rows(comparisons: list[Comparison]) -> list[list[str]]:
    rows = [[loads[0].quantity.replace("_", " "), *(f"{load.value:+.1%}" for load in loads)]
            for loads in zip(*(comparison.loads() for comparison in comparisons))]
    for column in ("heat_flux", "pressure"):
        for low, high in SECTORS:
            errors = [item.sector(column, *RADIUS * np.radians([low, high])).value for item in comparisons]
            rows.append([f"{column.replace('_', ' ')}, {low} to {high}°", *(f"{e:+.1%}" for e in errors)])
    return rows


def shock_measures(line: dict) -> dict[str, float]:
    x, density, temperature = line["x"], line["density"], line["temperature_translational"]
    return {
        **{f"T_tr {place} m ahead of the nose, K": np.interp(-place, x, temperature)
           for place in PRECURSOR_PLACES},
        "highest T_tr, K": temperature.max(),
        "distance at which the density has doubled, mm":
            -1000 * np.interp(2 * density[0], np.maximum.accumulate(density), x),
    }


def shock_rows(lines: list[dict]) -> list[list[str]]:
    measures = [shock_measures(line) for line in lines]
    return [[name, *(f"{values[name]:.0f}" for values in measures)] for name in measures[0]]


def plot(comparisons: list[Comparison], lines: list[dict]) -> None:
    figure, (wall, shock) = plt.subplots(2, 3, figsize=(14, 7.5), layout="constrained")
    dsmc = {"marker": "o", "ls": "", "ms": 3, "color": "0.3", "label": "DSMC", "zorder": 3}
    styles = [{"color": f"C{n // 2 * 3}", "ls": "-" if model in ELLIPSOIDAL else "--", "label": model}
              for n, model in enumerate(MODELS)]
    walls = [comparisons[0].reference, *(item.table for item in comparisons)]
    for axes, (column, unit, scale) in zip(wall, WALL_PANELS):
        for table, style in zip(walls, [dsmc, *styles]):
            axes.plot(np.degrees(table["arc_length"] / RADIUS), table[column], **style)
        axes.set(xlabel="degrees from the nose", ylabel=f"{column.replace('_', ' ')} ({unit})", yscale=scale)
    for axes, (column, unit, scale) in zip(shock, SHOCK_PANELS):
        for table, style in zip(lines, [dsmc, *styles]):
            axes.plot(table["x"], table[column], **style)
        axes.set(xlabel="x (m)", xlim=(-0.4, 0), ylabel=f"{column.replace('_', ' ')} ({unit})", yscale=scale)
    wall[0].legend()
    figure.savefig(PICTURE, dpi=70)


def main() -> int:
    parser = argparse.ArgumentParser(prog="ci/validate models", description=__doc__)
    parser.add_argument("--update-docs", action="store_true", help="rewrite the manual's tables and plot")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        bowshock = Program(scratch)
        results = [bowshock.run(CASES / f"{NAME}.yaml", set={"model": model}) for model in MODELS]
        comparisons = [Comparison(NAME, result) for result in results]
        lines = [read_table(CASES / f"{NAME}-profile.csv"), *(result.profile for result in results)]
    rows = {WALL: wall_rows(comparisons), SHOCK: shock_rows(lines)}
    tables = {heading: markdown_table(heading, [f"| {' | '.join(row)} |" for row in cells])
              for heading, cells in rows.items()}
    print("", *tables.values(), sep="\n")
    if arguments.update_docs:
        replace_tables(PAGE, tables)
        plot(comparisons, lines)
    missed = [model for model, item in zip(MODELS, comparisons) if model in ELLIPSOIDAL and item.missed()]
    print(f"Outside the limits of {NAME}: {', '.join(missed) or 'neither ellipsoidal model'}.")
    return bool(missed)


if __name__ == "__main__":
    sys.exit(main())
