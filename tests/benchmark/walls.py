"""The processor time of whole runs with each wall that emits lobes, over that with a diffuse wall."""
import resource
import statistics
import tempfile
from pathlib import Path

from harness import Program
from reference_cases import CASES

FLOWS = {
    "cylinder": "wall-cll-cylinder",
    "cylinder in reacting air": "air-reacting",
    "axisymmetric capsule": "vehicle-capsule-m26",
    "CubeSat, on cut cells": "body-cubesat",
    "open box, on cut cells": "wall-cll-cup",
}
WALLS = {
    "diffuse": {},
    "CLL 0.6, 0.8": {"model": "cll", "accommodation_normal": 0.6, "accommodation_tangential": 0.8},
    "CLL 0.4, 0.2": {"model": "cll", "accommodation_normal": 0.4, "accommodation_tangential": 0.2},
    "translational 0.8": {"accommodation_translational": 0.8},
}
TEMPERATURE = 600
ROUNDS = 3


def children_seconds() -> float:
    return resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime


def seconds(case: Path, wall: dict) -> float:
    with tempfile.TemporaryDirectory() as scratch:
        before = children_seconds()
        Program(scratch).run(case, set={"wall": {"temperature": TEMPERATURE, **wall}})
        return children_seconds() - before


def main() -> None:
    names = list(WALLS)[1:]
    print("\n| flow | diffuse, s |", " | ".join(names), "|\n" + "|---" * (2 + len(names)) + "|")
    for flow, case in FLOWS.items():
        rounds = [{name: seconds(CASES / f"{case}.yaml", wall) for name, wall in WALLS.items()}
                  for _ in range(ROUNDS)]
        ratios = [statistics.median(times[name] / times["diffuse"] for times in rounds) for name in names]
        print(f"| {flow} | {statistics.median(times['diffuse'] for times in rounds):.1f} |",
              " | ".join(f"{ratio:.2f}" for ratio in ratios), "|", flush=True)


if __name__ == "__main__":
    main()
