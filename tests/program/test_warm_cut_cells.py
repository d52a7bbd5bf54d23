"""Warm starts from runs on cut cells: --from, sweeps and --refine."""
import shutil

import numpy as np
import pytest
from numpy.testing import assert_allclose

from harness import Result
from small_cases import CYLINDER, TUBE
from small_cut_cases import CUT_CYLINDER, assert_same_loads, thin_panel

NO_STEPS = {"solver.max_wall_time": 1e-6}


@pytest.fixture(scope="module")
def first(shared_bowshock):
    return shared_bowshock.run(CUT_CYLINDER, ranks=2)


@pytest.mark.parametrize("change, ranks", [
    ({"mesh.cells": [36, 18]}, 3), ({"freestream.mach": 4.5}, 1),
    ({"freestream.angle_of_attack": 10, "mesh.cells": [24, 24]}, 2)], ids=["finer", "faster", "whole"])
def test_a_warm_start_saves_steps(bowshock, first, change, ranks):
    warm = bowshock.run(CUT_CYLINDER, "--from", first.folder, ranks=ranks, set=change)
    cold = bowshock.run(CUT_CYLINDER, set=change)
    assert_same_loads(warm, cold)
    assert warm.summary["steps"] < cold.summary["steps"]


def test_the_stream_fills_what_the_old_mesh_did_not_cover(bowshock, first):
    stream = {"density": 3e-6, "temperature": 250, "speed": 1500, "angle_of_attack": 30}
    start = bowshock.run(CUT_CYLINDER, "--from", first.folder, status=3,
                         set={**NO_STEPS, "freestream": stream, "mesh.upstream_distance": 3})
    outside = start.checkpoint("cells/centre")[..., 0] < first.checkpoint("mesh/nodes")[..., 0].min()
    assert outside.any()
    expected = [3e-6, 1500 * np.cos(np.pi / 6), 750, 0, 250, 250, 250]
    assert_allclose(start.checkpoint("cells/state")[outside], [expected] * outside.sum(), rtol=1e-9)


def test_split_cells_keep_their_states_which_turn_with_the_sideslip(bowshock):
    case = thin_panel(bowshock.folder)
    old = bowshock.run(case, ranks=2, set={"solver.max_steps": 3}, status=3)
    same = bowshock.run(case, "--from", old.folder, ranks=3, set=NO_STEPS, status=3)
    for name in ["cells/state", "added/state"]:
        assert_allclose(same.checkpoint(name), old.checkpoint(name), rtol=1e-6)

    turned = bowshock.run(case, "--from", old.folder, set={**NO_STEPS, "freestream.sideslip": -20}, status=3)
    upstream = turned.checkpoint("cells/state")[:, :, 0, 1:4].mean(axis=(0, 1))
    assert np.degrees(np.arctan2(upstream[2], upstream[0])) == pytest.approx(-20, abs=1)


def test_cut_cells_start_a_body_fitted_mesh_but_not_the_reverse(bowshock, first):
    warm, cold = bowshock.run(CYLINDER, "--from", first.folder), bowshock.run(CYLINDER)
    assert_same_loads(warm, cold)
    assert warm.history["mass"][0] == pytest.approx(cold.summary["totals"]["mass"], rel=0.03)
    assert "is body-fitted" in bowshock.run(CUT_CYLINDER, "--from", cold.folder, status=2).error
    assert "other dimensions" in bowshock.run(TUBE, "--from", first.folder, status=2).error


def test_a_sweep_starts_warm_and_restarts(bowshock):
    def sweep(*options, **settings):
        return bowshock.run(CUT_CYLINDER, "--angles=0,5,10", *options, command="sweep", **settings)

    unbroken = sweep()
    assert unbroken.stdout.count("Starting from the flow of") == 2
    stopped = sweep(set={"solver.max_steps": 6}, status=3)
    shutil.rmtree(stopped.folder / "point-0003")
    result = sweep("--restart", "--at-once=1", ranks=2, output=stopped.folder)
    assert result.stdout.count("Continuing from step 6") == 2
    for point in ["point-0001", "point-0002", "point-0003"]:
        assert_same_loads(Result(result.folder / point), Result(unbroken.folder / point))


def test_the_finest_mesh_of_a_refinement_starts_warm(bowshock):
    result = bowshock.run(CUT_CYLINDER, "--refine")
    assert "Starting from the flow of" in result.stdout
    assert_same_loads(result, bowshock.run(CUT_CYLINDER, set={"resolution": "fine"}))
