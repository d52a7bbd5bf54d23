"""How far `resolution: normal` is from converged loads, in the mesh, the velocities and the boundary."""
import sys
import tempfile
from pathlib import Path

import numpy as np
from harness import ROOT, Program, Result

SPHERE = {"geometry.shape": "sphere"}
SPHERE_3D = {**SPHERE, "geometry.dimensions": 3, "solver.max_steps": 60}
STUDIES = [
    ("cylinder, Knudsen 0.002", "dsmc-argon-m10-kn0p002", {}),
    ("cylinder, Knudsen 0.05", "dsmc-argon-m10-kn0p05", {}),
    ("cylinder, Knudsen 0.25", "dsmc-argon-m10-kn0p25", {}),
    ("cylinder, Knudsen 4", "dsmc-argon-m10-kn0p25", {"freestream.number_density": 1e18}),
    ("cylinder, Mach 25", "dsmc-argon-m25-kn0p05", {}),
    ("cylinder, Mach 3", "dsmc-nitrogen-m15", {"freestream.mach": 3, "wall.temperature": 200}),
    ("sphere, Knudsen 0.002", "dsmc-argon-m10-kn0p002", SPHERE),
    ("sphere, Knudsen 1", "dsmc-argon-m10-kn0p25", {**SPHERE, "freestream.number_density": 4e18}),
    ("capsule, Mach 26", "vehicle-capsule-m26", {}),
    ("70° cone, 13 K", "vehicle-cone70", {}),
    ("3D sphere, Knudsen 1", "dsmc-argon-m10-kn0p25", {**SPHERE_3D, "freestream.number_density": 4e18}),
    (
        "3D sphere, Mach 28, Knudsen 10,000",
        "dsmc-argon-m25-kn0p05",
        {**SPHERE_3D, "freestream.number_density": 4e14, "freestream.speed": 7375},
    ),
]
RANKS = 2
# A tenth of the default, since the smallest errors here are hundredths of a per cent.
CONVERGED = {"solver.load_tolerance": 1e-4}
# Of the cells in each direction, by the mesh's dimensions. Twice as many would take too much memory in 3D.
MESH_REFINEMENT = {2: 2, 3: 1.5}


def loads(result: Result) -> np.ndarray:
    return np.array([result.summary["drag"], result.summary["peak_heat_flux"]])


def errors(name: str, settings: dict) -> np.ndarray:
    """[mesh, velocities, boundary][drag, peak heat flux], relative."""
    with tempfile.TemporaryDirectory() as scratch:

        def solve(changes: dict) -> Result:
            case = ROOT / "inputs" / "validation" / f"{name}.yaml"
            program, output = Program(scratch), Path(scratch) / "run"
            words = program.words("run", case, "--force", set={**CONVERGED, **settings, **changes},
                                  output=output)
            return program.finish(program.start(*words, ranks=RANKS), output=output, timeout=None)

        result = solve({})
        normal, reach = loads(result), -result.profile["x"].min()
        mesh = result.summary["mesh"]
        ratio = MESH_REFINEMENT[mesh["dimensions"]]
        cells = [round(ratio * count) for count in mesh["cells"][: mesh["dimensions"]]]
        finer = loads(solve({"mesh.cells": cells}))
        others = [
            finer + (finer - normal) / (ratio**2 - 1),  # Richardson, at second order
            loads(solve({"velocity_grid.refinement": 1.6})),
            loads(solve({"mesh.upstream_distance": 2.5 * reach})),
        ]
    return normal / np.array(others) - 1


def main() -> int:
    worst = 0.0
    print("| case | drag: mesh, velocities, boundary | peak heat flux: the same |\n|---|---|---|")
    for label, name, settings in STUDIES:
        found = errors(name, settings)
        worst = max(worst, np.abs(found.sum(axis=0)).max())
        print(
            f"| {label} |",
            *(", ".join(f"{part:+.2%}" for part in load) + " |" for load in found.T),
            flush=True,
        )
    print(f"\nThe largest sum of the three is {worst:.2%}.")
    return bool(worst > 0.01)


if __name__ == "__main__":
    sys.exit(main())
