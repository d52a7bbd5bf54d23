"""Checks that steady runs at default settings converge within 60 steps, from dense to free-molecular flow,
and that none stops early: continuing each to a far lower residual must leave its loads where they were.

A cylinder runs from Mach 2 to 35 and Knudsen 0.001 to 100, with a cold and a hot wall. Arguments change it as
--set does, such as gas=Ar or geometry.shape=sphere. Without any, a few costly 3D runs follow, and then
reacting air. The argument air5 runs that alone, and may be followed by changes.
"""
import itertools
import os
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor

from harness import ROOT, Program, Result, load_errors

MOST_STEPS = 60
# Times a run's load tolerance. That bounds an estimate, and the peak heat flux is allowed twice as much.
ALLOWED = {"force": 1.5, "heat load": 1.5, "peak heat flux": 3}
MACH = [2, 5, 10, 20, 35]
KNUDSEN = [0.001, 0.01, 0.1, 1, 10, 100]
KNUDSEN_ON_CUT_CELLS = [0.02, 0.1, 1, 10, 10000]
WALLS = [200, 2000]
CASE = {
    "gas": "N2",
    "freestream": {"density": 1e-6, "temperature": 200, "mach": 10},
    "geometry": {"shape": "cylinder", "radius": 0.5},
    "wall": {"temperature": 300},
    "solver": {"max_steps": MOST_STEPS},
}
# Each body's settings, and its pairs of Mach and Knudsen numbers.
BODIES_3D = {
    "sphere": (
        {"geometry": {"shape": "sphere", "radius": 0.5, "dimensions": 3}},
        [(2, 0.1), (10, 0.001), (10, 10), (28, 0.01), (28, 1), (28, 10000)],
    ),
    "cube": (
        {"geometry": {"shape": "stl", "file": str(ROOT / "tests" / "validation" / "cube.stl"), "axis": "x"}},
        [(10, 1), (28, 10000)],
    ),
}
# Reacting air: the cylinder with a radiating wall, at the corners of the flight envelope and within it.
AIR = {"gas": "air5", "wall": {"emissivity": 0.85}}
SPEEDS = [3000, 7500, 11000]
ALTITUDES = [70e3, 90e3, 120e3, 200e3]


def solve(settings: dict, status: int | None = None) -> dict:
    with tempfile.TemporaryDirectory() as scratch:
        program = Program(scratch)
        output = program.new_name("results")

        def run(*options: str, **changes: object) -> Result:
            words = program.words("run", CASE, *options, set={**settings, **changes}, output=output)
            return program.finish(program.start(*words), status, output, timeout=None)

        first = run()
        if not first.summary["converged"] or not first.surface:
            return first.summary
        solver = first.summary["case"]["solver"]
        further = run("--restart", **{"solver.tolerance": solver["tolerance"] / 5,
                                      "solver.max_steps": 2 * MOST_STEPS})
        return {**first.summary, "errors": load_errors(first, further), "settings": settings}


def density_at_knudsen_1(settings: dict) -> float:
    summary = solve({**settings, "resolution": "coarse", "solver.max_steps": 1}, status=3)
    return CASE["freestream"]["density"] * summary["knudsen"]


def mark(run: dict) -> str:
    enlargements = run.get("grid_fit", {}).get("enlargements", 0)
    return f"{run.get('steps')}{'*' * enlargements}{'' if run['converged'] else '!'}"


def sweep(settings: dict) -> list[dict]:
    """Solves every wall temperature, Mach and Knudsen number, and prints their table."""
    unit_density = density_at_knudsen_1(settings)
    numbers = KNUDSEN_ON_CUT_CELLS if settings.get("mesh.kind") == "cut-cell" else KNUDSEN
    runs = []
    print("wall K  Mach", *(f"{f'Kn {knudsen:g}':>9}" for knudsen in numbers))
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for wall, mach in itertools.product(WALLS, MACH):
            common = {**settings, "wall.temperature": wall, "freestream.mach": mach}
            cases = [{**common, "freestream.density": unit_density / knudsen} for knudsen in numbers]
            row = list(pool.map(solve, cases))
            print(f"{wall:6} {mach:5}", *(f"{mark(run):>9}" for run in row), flush=True)
            runs += row
    return runs


def solve_3d_bodies() -> list[dict]:
    """One at a time, since each takes gigabytes."""
    runs = []
    print("\n3D body  Mach   Knudsen     steps")
    for name, (settings, regimes) in BODIES_3D.items():
        unit_density = density_at_knudsen_1(settings)
        for mach, knudsen in regimes:
            runs.append(
                solve({**settings, "freestream.mach": mach, "freestream.density": unit_density / knudsen})
            )
            print(f"{name:7} {mach:5} {knudsen:9g} {mark(runs[-1]):>9}", flush=True)
    return runs


def solve_reacting_air(settings: dict) -> list[dict]:
    runs = []
    print("\nair5: catalysis   m/s", *(f"{f'{altitude / 1000:g} km':>9}" for altitude in ALTITUDES))
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for catalysis, speed in itertools.product([0, 1], SPEEDS):
            common = {**AIR, **settings, "wall.catalysis": catalysis}
            cases = [{**common, "freestream": {"altitude": height, "speed": speed}} for height in ALTITUDES]
            row = list(pool.map(solve, cases))
            print(f"{catalysis:15} {speed:5}", *(f"{mark(run):>9}" for run in row), flush=True)
            runs += row
    return runs


def count_early_stops(runs: list[dict]) -> int:
    """Also prints the largest error of each load."""
    early = 0
    for load, allowed in ALLOWED.items():
        worst = max(runs, key=lambda run: run["errors"][load])
        print(f"Largest error of the {load}: {worst['errors'][load]:.3%}, with {worst['settings']}")
        early += sum(run["errors"][load] > allowed * run["case"]["solver"]["load_tolerance"] for run in runs)
    return early


def main() -> int:
    air_only = sys.argv[1:2] == ["air5"]
    settings = dict(word.split("=", 1) for word in sys.argv[1 + air_only:])
    print("Passes over the finest state; * marks an enlarged grid, and ! a run that did not converge.\n")
    runs = solve_reacting_air(settings) if air_only else sweep(settings)
    if len(sys.argv) == 1:
        runs += solve_3d_bodies() + solve_reacting_air({})
    failures = sum(not run["converged"] or run["steps"] > MOST_STEPS for run in runs)
    print(f"\n{failures} of {len(runs)} runs did not converge within {MOST_STEPS} steps.")
    early = count_early_stops([run for run in runs if "errors" in run])
    print(f"{early} loads were further off than their run's tolerance allows.")
    return bool(failures or early)


if __name__ == "__main__":
    sys.exit(main())
