"""The cost of each stored value in triads, the speed-up on two ranks, and peak memory in copies."""
import json
import subprocess
import tempfile

from harness import ENVIRONMENT, PROGRAM, ROOT, Program

CASES = ROOT / "inputs" / "validation"
TRANSIENT = {"solver": {"mode": "transient", "end_time": 1}}
PLANAR = CASES / "bgk-cylinder.yaml", {"mesh.cells": [96, 64], "velocity_grid.points": 48}
SOLID = CASES / "vehicle-capsule-3d.yaml", {
    "freestream.speed": 600,
    "mesh.cells": [32, 24, 24],
    "velocity_grid.points": 16,
}
STEADY = {"model": "es-bgk"}


def step_cost(case: tuple, changes: dict, ranks: int = 1) -> dict:
    """With "cost": nanoseconds for each value and IMEX stage, or steady pass."""
    settings = {**case[1], **changes}
    words = [f"{key}={json.dumps(value)}" for key, value in settings.items()]
    done = subprocess.run(
        ["mpirun", "-n", str(ranks), PROGRAM.parent / "tests" / "step_cost", case[0], *words],
        env=ENVIRONMENT,
        check=True,
        stdout=subprocess.PIPE,
        text=True,
    )
    timed = json.loads(done.stdout)
    return {**timed, "cost": timed["step"] / timed["values"] / (2 if "solver" in settings else 1)}


def show(name: str, timed: dict) -> dict:
    print(
        f"| {name} | {timed['bytes'] / 1e6:.0f} | {timed['cost']:.2f} | {timed['triad']:.2f} | "
        f"{timed['cost'] / timed['triad']:.2f} |",
        flush=True,
    )
    return timed


def show_two_ranks(name: str, case: tuple, changes: dict) -> None:
    """From the best of three turns, since noise only ever slows a run."""
    turns = [[step_cost(case, changes, ranks) for ranks in (1, 2)] for _ in range(3)]
    step, triad = (min(one[key] for one, _ in turns) / min(two[key] for _, two in turns)
                   for key in ("cost", "triad"))
    print(f"2 ranks, {name}: {step:.2f} times faster, the triad {triad:.2f} times: {step / triad:.0%}.",
          flush=True)


def copies(case: tuple, changes: dict) -> float:
    """Peak memory beyond that of a tiny run, over the size of the distribution."""

    def summary(settings: dict) -> dict:
        with tempfile.TemporaryDirectory() as scratch:
            return Program(scratch).run(case[0], set={**settings, "solver.max_steps": 3}, status=3).summary

    large = summary({**case[1], **changes})
    tiny = summary({**changes, "mesh.cells": [4] * len(case[1]["mesh.cells"])})
    return (large["peak_memory_bytes"] - tiny["peak_memory_bytes"]) / large["distribution_bytes"]


def main() -> None:
    print("| one rank | state, MB | ns for each value | triad, ns | triads |\n|---|---|---|---|---|")
    bgk = show("planar IMEX stage, BGK", step_cost(PLANAR, TRANSIENT))
    show("the same in single precision", step_cost(PLANAR, {**TRANSIENT, "solver.precision": "single"}))
    show("planar IMEX stage, ES-BGK", step_cost(PLANAR, {**TRANSIENT, "model": "es-bgk"}))
    coupled = show(
        "planar IMEX stage, Fokker-Planck", step_cost(PLANAR, {**TRANSIENT, "model": "fokker-planck"})
    )
    show("3D IMEX stage, BGK", step_cost(SOLID, {**TRANSIENT, "model": "bgk"}))
    show(
        "the same in single precision",
        step_cost(SOLID, {**TRANSIENT, "model": "bgk", "solver.precision": "single"}),
    )
    show("planar steady pass, with its correction", step_cost(PLANAR, STEADY))
    show(
        "axisymmetric steady pass",
        step_cost((CASES / "vehicle-capsule-m26.yaml", {"resolution": "fine"}), {}),
    )
    show("3D steady pass", step_cost((SOLID[0], {}), {}))
    print(
        f"\nInstructions: {bgk['instructions']}. A Fokker-Planck stage costs "
        f"{coupled['cost'] / coupled['triad'] / (bgk['cost'] / bgk['triad']):.2f} BGK stages."
    )
    for name, case, changes in [
        ("planar IMEX stage", PLANAR, TRANSIENT),
        ("planar steady pass", PLANAR, STEADY),
        ("3D steady pass", (SOLID[0], {}), {}),
        ("3D steady pass on cut cells", (CASES / "body-satellite.yaml", {}), {}),
    ]:
        show_two_ranks(name, case, changes)
    for name, case, changes in [
        ("planar IMEX", PLANAR, TRANSIENT),
        ("planar steady", PLANAR, STEADY),
        ("3D steady", (SOLID[0], {"mesh.cells": [36, 24, 12]}), {}),
    ]:
        print(f"Peak memory, {name}: {copies(case, changes):.2f} copies of the distribution.", flush=True)


if __name__ == "__main__":
    main()
