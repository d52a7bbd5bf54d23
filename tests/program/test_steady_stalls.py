"""Hypersonic rarefied flows, in which the macroscopic correction can hold the steady solver back."""
import numpy as np
import pytest
from exact import NITROGEN, free_molecular

SPHERE_3D = {
    "gas": "N2",
    "geometry": {"shape": "sphere", "radius": 0.25, "dimensions": 3},
    "wall": {"temperature": 300},
    "mesh": {"cells": [8, 5, 5]},
    "solver": {"max_steps": 30},
}


def test_3d_sphere_converges_at_knudsen_6(bowshock):
    stream = {"density": 2.2e-8, "temperature": 360, "mach": 10}
    summary = bowshock.run(SPHERE_3D, set={"freestream": stream, "mesh.cells": [5, 5, 5]}).summary
    assert summary["converged"] and summary["knudsen"] == pytest.approx(6, rel=0.1)


def test_3d_sphere_in_orbit_converges_to_free_molecular_loads(bowshock):
    stream = {"density": 2e-11, "temperature": 976, "speed": 7730}
    result = bowshock.run(SPHERE_3D, set={"freestream": stream})
    assert result.summary["converged"] and "collisions were left out" not in result.stderr
    surface = result.surface
    for name, exact in free_molecular(NITROGEN, stream, -surface["normal_x"], 300, (1, 1, 1)).items():
        error = np.average(np.abs(surface[name] - exact), weights=surface["area"]) / np.abs(exact).max()
        assert error < 0.005, name


@pytest.mark.parametrize("density", [5.58e-5, 5.58e-7], ids=["knudsen-0.001", "knudsen-0.1"])
def test_swinging_loads_of_a_plate_at_mach_35_are_damped(bowshock, density):
    summary = bowshock.run(
        {
            "gas": "N2",
            "freestream": {"density": density, "temperature": 200, "mach": 35},
            "geometry": {"shape": "flat-plate", "length": 1},
            "wall": {"temperature": 200},
            "resolution": "coarse",
            "solver": {"max_steps": 30},
        }
    ).summary
    assert summary["converged"]


@pytest.mark.parametrize("model, gas", [("es-bgk", "Ar"), ("es-fokker-planck", "N2")])
def test_a_weak_normal_shock_does_not_drift(bowshock, model, gas):
    shock = {"gas": gas, "model": model, "geometry": {"shape": "shock"}, "solver": {"max_steps": 200},
             "freestream": {"density": 1e-4, "temperature": 300, "speed": 1000 if gas == "Ar" else 700}}
    assert bowshock.run(shock).summary["converged"]
