"""Steady flows under both Fokker-Planck models, around an axis and in single precision."""
import numpy as np
import pytest

MODELS = ["fokker-planck", "es-fokker-planck"]
LOADS = ["drag", "heat_load", "peak_heat_flux"]
CYLINDER = {
    "gas": "N2",
    "model": "es-fokker-planck",
    "freestream": {"density": 2e-6, "temperature": 250, "speed": 1000},
    "geometry": {"shape": "cylinder", "radius": 0.15},
    "wall": {"temperature": 300},
    "mesh": {"cells": [12, 12]},
}
SPHERE = {"geometry.shape": "sphere"}


def loads(result):
    return np.array([result.summary[name] for name in LOADS])


@pytest.mark.parametrize("model", MODELS)
def test_a_hypersonic_sphere_has_the_same_loads_in_single_precision_and_on_three_ranks(bowshock, model):
    settings = {**SPHERE, "model": model, "freestream.speed": 3000, "solver.tolerance": 1e-4}
    single = bowshock.run(CYLINDER, set=settings)
    double = bowshock.run(CYLINDER, ranks=3, set={**settings, "solver.precision": "double"})
    assert 2 * single.summary["distribution_bytes"] == double.summary["distribution_bytes"]
    assert loads(single) == pytest.approx(loads(double), rel=5e-5)
    assert single.summary["steps"] <= 60 and single.summary["rescues"]["unfitted_targets"] == 0
    assert (single.summary["rescues"]["limited_gaussians"] > 0) == (model == "es-fokker-planck")


def test_the_ellipsoidal_models_agree_on_a_sphere_in_dense_gas(bowshock):
    """They have the same Navier-Stokes limit, from which a Prandtl number of 3/2 is far."""
    dense = {**SPHERE, "freestream.density": 4e-5}
    reference, ellipsoidal, plain = (loads(bowshock.run(CYLINDER, set={**dense, "model": model}))
                                     for model in ("es-bgk", "es-fokker-planck", "fokker-planck"))
    assert ellipsoidal == pytest.approx(reference, rel=0.02)
    assert plain[1] < 0.9 * reference[1]


def test_time_marching_tends_to_the_steady_solution(bowshock):
    """On so coarse a velocity grid, the predicted cross terms leave an error of first order in the step."""
    small = {"mesh": {"cells": [4, 4], "wall_spacing": 0.04, "upstream_distance": 0.3},
             "velocity_grid.points": 14, "solver": {"tolerance": 1e-7, "precision": "double"}}
    long, short = (loads(bowshock.run(CYLINDER, set={**small, "solver.method": "imex", "solver.cfl": cfl}))
                   for cfl in (0.8, 0.4))
    assert 2 * short - long == pytest.approx(loads(bowshock.run(CYLINDER, set=small)), rel=5e-5)
