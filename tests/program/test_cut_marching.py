"""Time marching on cut cells, as a user runs it."""
import numpy as np
import pytest

CASE = """
gas: Ar
freestream: {density: 1.0e-6, temperature: 300, mach: 2}
geometry: {shape: cylinder, radius: 0.15}
wall: {temperature: 400}
mesh: {kind: cut-cell, cells: [20, 10]}
velocity_grid: {points: 14}
"""
TRANSIENT = {"solver": {"mode": "transient", "end_time": 6e-5}}
SPHERE = {"geometry.shape": "sphere"}
RUNS = {
    "planar-bgk": {"model": "bgk", "freestream.angle_of_attack": 20, "mesh.cells": [14, 14]},
    "mirrored-fokker-planck": {"model": "fokker-planck", "gas": "N2"},
    "axisymmetric-es-fokker-planck": {**SPHERE, "model": "es-fokker-planck", "solver.end_time": 1e-5},
    "axisymmetric-maxwell": {**SPHERE, "gas": "N2", "wall.accommodation": 0.6, "solver.end_time": 1e-5},
    "spatial-radiating": {**SPHERE, "geometry.dimensions": 3, "mesh.cells": [12, 6, 6],
                          "wall": {"emissivity": 0.8}, "velocity_grid.points": 12},
}


@pytest.mark.parametrize("name", RUNS)
def test_a_transient_run_conserves_and_is_the_same_on_three_ranks(bowshock, name):
    one, three = (bowshock.run(CASE, ranks=ranks, set={**TRANSIENT, **RUNS[name]}) for ranks in (1, 3))
    assert one.summary["steps"] > 4
    assert not any("collisions were left out" in warning for warning in one.summary["warnings"])
    for result in (one, three):
        assert max(result.summary["balance"].values()) < 1e-10
    for column in ["drag", "heat_load", "mass", "energy", "entropy", "temperature_translational"]:
        assert np.isfinite(one.history[column][[0, -1]]).all()
        np.testing.assert_allclose(three.history[column], one.history[column], rtol=1e-10)


@pytest.mark.parametrize("shape", ["cylinder", "sphere"])
def test_the_marched_steady_state_tends_to_that_of_the_implicit_solvers(bowshock, shape):
    """Marching is of first order in the cut cells, so halving them must about halve its error."""
    def loads(settings):
        summary = bowshock.run(CASE, set={"geometry.shape": shape, **settings}).summary
        return np.array([summary["drag"], summary["heat_load"]])

    coarse, fine = (loads({"solver.method": "imex", "mesh.cells": [2 * n, n]}) for n in (7, 14))
    for mesh in ({"kind": "cut-cell"}, {"kind": "body-fitted"}):
        implicit = loads({"mesh": mesh})
        assert np.all(abs(fine - implicit) < 0.6 * abs(coarse - implicit))
        assert fine == pytest.approx(implicit, rel=0.05)
