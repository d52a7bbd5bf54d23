"""Counts the work of small steady runs on oversubscribed ranks, and feeds cluster_model.py with that."""
import csv
import re
import resource
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from cluster_model import BLOCK_BYTES, Costs, Counts, Layout, model_pass
from harness import ROOT, Program

CAPSULE = ROOT / "inputs" / "validation" / "vehicle-capsule-3d.yaml"
RANKS = [4, 16, 64]
KINDS = ["passes", "cell_updates", "cell_sweeps", "linear_iterations"]
MOST_GROWTH = 1.15

# Slow streams need few velocities. Both are dense enough for the correction to matter. A fixed tolerance and
# grids make every run solve the same problem once, to the same residual.
SLOW = {"freestream.speed": 1200, "solver.tolerance": 1e-3}
FITTED = {**SLOW, "freestream.number_density": 6e19, "mesh.cells": [24, 24, 12], "mesh.upstream_distance": 3}
CUT = {**SLOW, "freestream.number_density": 6e18, "mesh.cells": [28, 24, 12], "mesh.kind": "cut-cell",
       "velocity_grid": {"points": 14, "half_width": 2200}}
# The modelled case, at orbital speed and dense enough to need its cells.
LARGE = {"freestream.speed": 7500, "freestream.number_density": 4e20, "mesh.cells": [200, 160, 125]}
MULTIGRID = ["-correction_pc_type", "mg"]

Changes = dict[str, Any]


@dataclass
class Run:
    summary: dict[str, Any]
    layout: str
    events: list[dict[str, str]]  # PETSc's log, with a row for each event and rank
    processor_seconds: float

    def work(self, kind: str) -> float:
        return float(self.summary["steps"] if kind == "passes" else self.summary["work"][kind])

    def logged(self, column: str, *names: str) -> float:
        """Summed over the ranks."""
        return sum(float(row[column]) for row in self.events if row["Event Name"] in names)

    def seconds(self, *names: str) -> float:
        """Of processor time, which the log's wall times are not on a busy machine."""
        return self.logged("Time", *names) / self.logged("Time", "summary") * self.processor_seconds

    @property
    def cell_passes(self) -> float:
        return self.work("cell_updates") * float(self.summary["cells"])

    @property
    def steps(self) -> float:
        """Of all ranks together, on all meshes."""
        return self.logged("Count", "BowCorrection")


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run(changes: Changes, *options: str, ranks: int = 1, status: int = 0) -> Run:
    with tempfile.TemporaryDirectory() as scratch:
        log, before = Path(scratch) / "log.csv", children_seconds()
        result = Program(scratch).run(CAPSULE, "-log_view", f":{log}:ascii_csv", *options, ranks=ranks,
                                      set=changes, status=status, timeout=3600)
        layout = re.search(r"layout +(\d+) velocity groups? of (.*) ranks", result.stdout)
        return Run(result.summary, f"{layout[1]} of {layout[2]}" if layout else "",
                   list(csv.DictReader(log.read_text().splitlines())), children_seconds() - before)


def growth(many: Run, one: Run, kind: str) -> float:
    return many.work(kind) / one.work(kind)


def show(name: str, counted: Run, one: Run) -> Run:
    columns = [f"{counted.work(kind):.0f} ({growth(counted, one, kind) - 1:+.0%})" for kind in KINDS]
    print(f"| {name} | {counted.summary['ranks']} | {counted.layout} |", " | ".join(columns), "|", flush=True)
    return counted


def count(name: str, changes: Changes) -> tuple[Counts, float]:
    """Also gives the largest growth in the automatic layouts. Since one rank may do without multigrid, whose
    iterations are fewer and dearer, the table and the model compare with a run that has it."""
    plain, one = run(changes), run(changes, *MULTIGRID)
    if plain.work("linear_iterations") != one.work("linear_iterations"):
        show(f"{name}, ILU", plain, one)
    show(name, one, one)
    automatic = [show("", run(changes, ranks=ranks), one) for ranks in RANKS]
    many = automatic[-1]
    # A large run's groups have about as many boxes as this one.
    split = show("", run({**changes, "solver.velocity_groups": 1}, ranks=RANKS[-1]), one)
    passes = max(1, growth(split, one, "cell_updates"), growth(many, one, "cell_updates"))
    iterations = max(growth(each, one, "linear_iterations") for each in (many, split))
    groups = int(many.layout.split()[0])
    counts = Counts(
        iterations=one.work("linear_iterations") / one.work("cell_updates"),
        iteration_growth=max(1, iterations / passes),
        pass_growth=passes,
        sweep_growth=max(1, growth(split, one, "cell_sweeps") / passes),
        reductions=many.logged("Num Reductions", "summary") / many.steps,
        # The log counts a message at both of its ends.
        group_bytes=many.logged("Message Length", "BowGroups") / 2 / many.cell_passes / groups,
        group_exchanges=many.logged("Count", "BowGroups") / many.steps)
    return counts, max(growth(each, plain, kind) for each in automatic for kind in KINDS)


def timed_run(changes: Changes) -> Run:
    """Some passes with the large case's velocities."""
    fast = {"freestream.speed": LARGE["freestream.speed"], "velocity_grid": None, "solver.max_steps": 8}
    return run({**changes, **fast}, *MULTIGRID, status=3)


def costs_of(timed: Run, blocks: int) -> Costs:
    kinetic = timed.seconds("BowDeferred", "BowBoundaries", "BowFluxes", "BowSweep", "BowUpdate")
    solves = timed.seconds("KSPSolve")
    moments = timed.seconds("BowCollisions", "BowWalls", "BowCorrection") - solves
    iterations = timed.work("linear_iterations") * timed.summary["cells"]
    cycles = timed.seconds("PCApply")
    return Costs(block=kinetic / timed.cell_passes / blocks, moments=moments / timed.cell_passes,
                 product=(solves - cycles) / iterations, cycle=cycles / (iterations + timed.cell_passes))


def chosen_layout(kind: str, blocks: int, ranks: int) -> Layout:
    with tempfile.TemporaryDirectory() as scratch:
        shown = Program(scratch).check(CAPSULE, "--ranks", ranks, set={**LARGE, "mesh.kind": kind}).stdout

    def numbers(pattern: str) -> list[int]:
        return [int(number) for number in re.findall(pattern, shown)[0]]

    groups, *along = numbers(r"(\d+) velocity groups? of (\d+) x (\d+) x (\d+)")
    return Layout(numbers(r"cells \((\d+) x (\d+) x (\d+)"), blocks, groups, along)


def show_model(kind: str, blocks: int, costs: Costs, counts: Counts) -> None:
    print(f"\nMODEL, not a measurement: {kind}, {blocks} blocks\n{counts}\n{costs}\n")
    print("| ranks | groups | ideal, ms | kinetic | halos | groups | moments | efficiency | with overlap |")
    print("|---" * 9 + "|")
    for ranks in (100, 1000, 10000):
        layout = chosen_layout(kind, blocks, ranks)
        step = model_pass(layout, kind == "cut-cell", costs, counts)
        times = (step.ideal, step.kinetic, step.halos, step.groups, step.moments)
        print(f"| {ranks} | {layout.groups} of {' x '.join(map(str, layout.along))} |",
              *(f"{1e3 * seconds:.1f} |" for seconds in times),
              *(f"{step.efficiency(overlap):.0%} |" for overlap in (False, True)), flush=True)


def main() -> int:
    cases = {"body-fitted": FITTED, "cut-cell": CUT}
    print("| mesh | ranks | groups |", " | ".join(KINDS), "|\n" + "|---" * 7 + "|")
    counted = {kind: count(kind, changes) for kind, changes in cases.items()}
    largest = max(most for _, most in counted.values())
    print(f"\nWith default settings, passes and work grew by at most {largest - 1:.0%}; "
          f"the limit is {MOST_GROWTH - 1:.0%}.")
    timed = {kind: timed_run(changes) for kind, changes in cases.items()}
    stored = timed["body-fitted"].summary
    blocks = round(stored["distribution_bytes"] / stored["cells"] / BLOCK_BYTES)
    for kind in cases:
        show_model(kind, blocks, costs_of(timed[kind], blocks), counted[kind][0])
    return int(largest > MOST_GROWTH)


if __name__ == "__main__":
    sys.exit(main())
