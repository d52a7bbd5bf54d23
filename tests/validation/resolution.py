"""How far `resolution: normal` is from converged loads, in the mesh and in the velocity grid.

Arguments name cases of inputs/validation; there is a default list.
"""
import sys
import tempfile

import numpy as np
from conftest import ROOT, Program

DEFAULT = ["dsmc-argon-m10-kn0p002", "dsmc-argon-m10-kn0p01", "dsmc-argon-m10-kn0p05", "dsmc-argon-m10-kn0p25",
           "dsmc-argon-m25-kn0p05", "dsmc-nitrogen-m15", "vehicle-capsule-m26", "vehicle-cone70"]
LOADS = ["drag", "peak_heat_flux"]


def study(name: str) -> tuple[np.ndarray, np.ndarray]:
    """The relative errors of the loads from the mesh, and from the velocity grid."""
    def solve(changes: dict) -> tuple[np.ndarray, dict]:
        with tempfile.TemporaryDirectory() as scratch:
            summary = Program(scratch).run(ROOT / "inputs" / "validation" / f"{name}.yaml", ranks=2, set=changes).summary
        return np.array([summary[load] for load in LOADS]), summary

    normal, summary = solve({})
    cells = summary["mesh"]["cells"][:summary["mesh"]["dimensions"]]
    doubled, _ = solve({"mesh.cells": [2 * count for count in cells]})
    extrapolated = doubled + (doubled - normal) / 3
    return normal / extrapolated - 1, normal / solve({"velocity_grid.refinement": 1.6})[0] - 1


def main() -> int:
    worst = 0.0
    print("| case | drag: mesh, velocities | peak heat flux: mesh, velocities |\n|---|---|---|")
    for name in sys.argv[1:] or DEFAULT:
        mesh, velocities = study(name)
        worst = max(worst, np.abs(mesh + velocities).max())
        print(f"| `{name}` |", *(f"{a:+.2%}, {b:+.2%} |" for a, b in zip(mesh, velocities)), flush=True)
    print(f"\nThe largest total error is {worst:.2%}.")
    return worst > 0.01


if __name__ == "__main__":
    sys.exit(main())
