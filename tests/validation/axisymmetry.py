"""Checks that a sphere has the same loads around its axis as in 3D, under both Fokker-Planck models.

The two runs share no velocity grid, and their collision terms act on a disc and on two Cartesian axes.
"""
import sys
import tempfile

from harness import Program

LIMIT = 0.02
LOADS = ["drag", "heat_load", "peak_heat_flux"]
CASE = {
    "gas": "N2",
    "freestream": {"number_density": 4e19, "temperature": 200, "mach": 5},
    "geometry": {"shape": "sphere", "radius": 0.1524},
    "wall": {"temperature": 500},
}


def summary(settings: dict) -> dict:
    with tempfile.TemporaryDirectory() as scratch:
        return Program(scratch).run(CASE, set=settings, timeout=None).summary


def main() -> int:
    worst = 0.0
    for model in ("fokker-planck", "es-fokker-planck"):
        around, solid = (summary({"model": model, "geometry.dimensions": n}) for n in (2, 3))
        errors = {name: around[name] / solid[name] - 1 for name in LOADS}
        print(model, *(f"{name} {error:+.2%}" for name, error in errors.items()), flush=True)
        worst = max(worst, *map(abs, errors.values()))
    print(f"The largest difference is {worst:.2%}, and the limit {LIMIT:.0%}.")
    return worst > LIMIT


if __name__ == "__main__":
    sys.exit(main())
