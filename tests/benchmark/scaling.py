"""Counts the work of steady runs on oversubscribed ranks, and models large runs from the counts.

Times here are a model, not a measurement: the constants below are assumptions about a typical cluster.
"""
import re
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from harness import ROOT, Program
from kernels import step_cost

CASES = ROOT / "inputs" / "validation"
DENSE, CAPSULE = CASES / "dsmc-argon-m10-kn0p002.yaml", CASES / "vehicle-capsule-3d.yaml"
CUT = {"mesh.kind": "cut-cell", "resolution": "coarse"}
RANKS = [1, 4, 16, 64]
KINDS = ["passes", "cell_updates", "cell_sweeps", "linear_iterations"]

LATENCY, BANDWIDTH = 2e-6, 1e9  # seconds a message, and bytes a second for each rank
# The capsule on 4 million cells, in a stream dense enough to need them, with about 8,000 velocities.
LARGE = {"freestream.number_density": 4e20, "mesh.cells": [200, 160, 125],
         "velocity_grid.points": [26, 20, 20]}
BLOCK_BYTES, BEAM_BLOCKS, SLAB_LAYERS = 384, 4, 4  # 32 velocities of nitrogen in single precision
MACRO_BYTES = 128  # of a cell, in a halo of the correction


@dataclass
class Count:
    layout: str
    work: dict[str, float]
    reductions: float  # for each linear iteration, with all the others of its step
    iterations: float  # in a step


def count(case: Path, changes: dict, ranks: int) -> Count:
    """Over a whole run, coarse stages and output included."""
    with tempfile.TemporaryDirectory() as scratch:
        result = Program(scratch).run(case, "-log_view", ranks=ranks, set=changes, timeout=3600)
        work = {"passes": result.summary["steps"], **result.summary["work"]}
    layout = re.search(r"layout +(\d+) velocity groups? of (.*) ranks", result.stdout)
    reductions = float(re.findall(r"^MPI Reductions: +(\S+)", result.stdout, flags=re.M)[0])
    steps = int(re.findall(r"^BowCorrection +(\d+)", result.stdout, flags=re.M)[0])
    iterations = work["linear_iterations"] / work["cell_updates"]
    return Count(f"{layout[1]} of {layout[2]}" if layout else "", work,
                 reductions / steps / max(iterations, 1), iterations)


def growth(many: Count, one: Count, kind: str) -> float:
    return many.work[kind] / one.work[kind] if one.work[kind] else 1


def show_counts(name: str, case: Path, changes: dict, ranks: list[int]) -> list[Count]:
    counts = []
    for number in ranks:
        counts.append(count(case, changes, number))
        columns = [f"{counts[-1].work[kind]:.0f} ({growth(counts[-1], counts[0], kind) - 1:+.0%})"
                   for kind in KINDS]
        print(f"| {name} | {number} | {counts[-1].layout} |", " | ".join(columns), "|", flush=True)
    return counts


@dataclass
class Layout:
    cells: np.ndarray
    blocks: int
    groups: int
    along: np.ndarray

    @property
    def box(self) -> np.ndarray:
        return np.ceil(self.cells / self.along)

    @property
    def own_blocks(self) -> float:
        """A block stays with its mirror image."""
        return 2 * np.ceil(self.blocks / 2 / self.groups)

    @property
    def side_cells(self) -> float:
        """On the sides of the box that has most neighbours."""
        return float(np.sum(np.minimum(2, self.along - 1) * self.box.prod() / self.box))


def chosen_layout(changes: dict, ranks: int) -> Layout:
    with tempfile.TemporaryDirectory() as scratch:
        shown = Program(scratch).check(CAPSULE, "--ranks", ranks, set={**LARGE, **changes}).stdout

    def numbers(pattern: str) -> np.ndarray:
        return np.array(re.findall(pattern, shown)[0], dtype=int)

    groups, *along = numbers(r"(\d+) velocity groups? of (\d+) x (\d+) x (\d+)")
    blocks = 2 * int(np.ceil(numbers(r"velocities +(\d+)") / 64))
    return Layout(numbers(r"cells \((\d+) x (\d+) x (\d+)"), blocks, groups, np.array(along))


def efficiency(layout: Layout, cut: bool, seconds: dict[str, float], one: Count, many: Count) -> list[float]:
    """The seconds of a pass and its efficiency if no message overlaps with computing, and then the efficiency
    if halos travel while the next block or slab is worked on. The counts' growth is that of the run with
    `many` ranks.
    """
    ranks = layout.groups * layout.along.prod()
    cells = layout.cells.prod()
    ideal = cells * (layout.blocks * seconds["block"] + seconds["moments"]) / ranks
    kinetic = layout.box.prod() * layout.own_blocks * seconds["block"]
    halo = layout.side_cells * layout.own_blocks * BLOCK_BYTES / BANDWIDTH
    if cut:
        slabs = np.ceil(layout.box[2] / SLAB_LAYERS)
        octants = np.ceil(4 / layout.groups)
        parts = slabs * max(octants, np.ceil(layout.own_blocks / BEAM_BLOCKS))
        filling = octants * (layout.along[0] + layout.along[1] - 2 + slabs * (layout.along[2] - 1)) / parts
        kinetic *= 1 + filling
        halo = (halo / 2 + 2 * parts * LATENCY) * (1 + filling)  # one layer, through the downwind sides
        exposed, cell_bytes, messages = halo * filling / (1 + filling), 4 * (13 + 12) + 8, 7
    else:
        halo = 2 * halo + 6 * layout.own_blocks * LATENCY  # two layers
        exposed, cell_bytes, messages = halo / layout.own_blocks, 4 * (13 + 7 + 7 + 1 + 2 * 12) + 8, 11
    hidden = min(halo - exposed, kinetic)
    groups = layout.box.prod() * cell_bytes / BANDWIDTH + messages * layout.groups * LATENCY
    sides = 6 * (cells / ranks) ** (2 / 3)
    # An iteration exchanges two layers for its product, and one each way for its preconditioner.
    iteration = 4 * sides * MACRO_BYTES / BANDWIDTH + LATENCY * (18 + 2 * np.log2(ranks) * many.reductions)
    moments = cells / ranks * seconds["moments"] * max(1, many.iterations / one.iterations)
    total = kinetic + halo + groups + moments + many.iterations * iteration
    more_passes = 1 if cut else max(1, growth(many, one, "cell_updates"))
    return [total, ideal / total / more_passes, ideal / (total - hidden) / more_passes]


def unit_seconds(changes: dict) -> dict[str, float]:
    """Of one block in one cell, and of a cell's work on moments, from passes with two velocity grids."""
    dense = {"freestream.number_density": 6e19, **changes}
    few, more = (step_cost((CAPSULE, dense), {"velocity_grid.points": points})
                 for points in ([18, 14, 14], LARGE["velocity_grid.points"]))
    cells = few["cells"]
    block = (more["step"] - few["step"]) / (more["values"] - few["values"]) * BLOCK_BYTES / 4
    moments = (few["step"] - block * few["values"] / (BLOCK_BYTES / 4)) / cells
    return {"block": 1e-9 * block, "moments": 1e-9 * max(moments, 0)}


def main() -> None:
    print("| case | ranks | groups |", " | ".join(KINDS), "|\n" + "|---" * 7 + "|")
    show_counts("3D capsule", CAPSULE, {}, RANKS)
    show_counts("the same on cut cells", CAPSULE, CUT, RANKS)
    one, *_ = show_counts("cylinder, Knudsen 0.002", DENSE, {}, RANKS)
    _, split = show_counts("the same in one group", DENSE, {"solver.velocity_groups": 1}, [1, RANKS[-1]])
    print("\n| MODEL: mesh | ranks | groups | s a pass | efficiency | with halos overlapped |\n"
          + "|---" * 6 + "|")
    for name, changes in [("body-fitted", {}), ("cut cells", {"mesh.kind": "cut-cell"})]:
        seconds = unit_seconds({**changes, "resolution": "coarse"} if changes else {})
        for ranks in (100, 1000, 10000):
            layout = chosen_layout(changes, ranks)
            total, plain, overlapped = efficiency(layout, bool(changes), seconds, one, split)
            print(f"| {name} | {ranks} | {layout.groups} of {' x '.join(map(str, layout.along))} | "
                  f"{total:.3f} | {plain:.0%} | {overlapped:.0%} |", flush=True)
        print(f"A block of a cell takes {1e9 * seconds['block']:.0f} ns, and its moments "
              f"{1e6 * seconds['moments']:.1f} µs.")


if __name__ == "__main__":
    main()
