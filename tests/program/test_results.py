"""The result files agree with each other, with the case and with their formats."""
import re
import subprocess

import h5py
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from small_cases import CYLINDER, IMPULSIVE, SPHERE, TILTED_SPHERE, TUBE


@pytest.fixture(scope="module")
def cylinder(shared_bowshock):
    return shared_bowshock.run(CYLINDER, "-log_view", ranks=3,
                               set={"output.probes": [[-0.05, 0, 0], [0.1, 0.3, 0]]})


def test_the_summary_describes_the_run(cylinder):
    summary = cylinder.summary
    stream = summary["case"]["freestream"]
    assert summary["converged"] and summary["finished"] and summary["ending"] == "converged"
    assert summary["warnings"] == [] and summary["ranks"] == 3
    assert summary["mach"] == pytest.approx(4)
    assert summary["drag"] == pytest.approx(
        summary["drag_coefficient"] * 0.5 * stream["density"] * stream["speed"] ** 2 * 0.3)
    assert max(map(abs, summary["balance"].values())) < 1e-4
    assert cylinder.distribution.shape == (1, 12, 16, summary["unknowns"], summary["velocities"])
    assert cylinder.distribution.nbytes <= summary["distribution_bytes"] < summary["peak_memory_bytes"]


def test_the_history_runs_from_step_0_to_the_summary_without_losing_digits(cylinder):
    history, summary = cylinder.history, cylinder.summary
    assert_array_equal(history["step"], range(summary["steps"] + 1))
    for name in ["drag", "lift", "heat_load", "residual"]:
        assert history[name][-1] == summary[name]
    assert {name: history[name][-1] for name in summary["totals"]} == summary["totals"]
    assert np.isnan(history["entropy"]).all()


def test_the_surface_adds_up_to_the_loads(cylinder):
    wall, summary = cylinder.surface, cylinder.summary
    assert (np.diff(wall["arc_length"]) > 0).all()
    assert 2 * wall["area"] @ wall["heat_flux"] == pytest.approx(summary["heat_load"], rel=1e-12)
    drag = 2 * wall["area"] @ (wall["shear_x"] - wall["pressure"] * wall["normal_x"])
    assert drag == pytest.approx(summary["drag"], rel=1e-12)
    modes = sum(wall[f"heat_flux_{mode}"] for mode in ["translational", "rotational", "vibrational"])
    assert_allclose(modes, wall["heat_flux"], rtol=1e-12)


def test_the_profile_the_fields_and_the_checkpoint_hold_the_same_flow(cylinder):
    density = cylinder.field("Density")
    assert_array_equal(density, cylinder.checkpoint("cells/state")[0, :, :, 0])
    assert_allclose(density, 2e-6 * cylinder.distribution[0, :, :, 0].sum(axis=-1, dtype=float), rtol=1e-6)
    assert_array_equal(cylinder.profile["density"], density[::-1, 0])
    assert (np.diff(cylinder.profile["x"]) > 0).all()
    with h5py.File(cylinder.folder / "flow.cgns") as file:
        (wall,) = (zone for name, zone in file["Wall"].items() if name.startswith("Wall"))
        assert_array_equal(wall["FlowSolution/WallHeatFlux/ data"], cylinder.surface["heat_flux"])
        assert_array_equal(file["Flow/Block/GridCoordinates/CoordinateY/ data"],
                           cylinder.checkpoint("mesh/nodes")[0, :, :, 1])


def test_a_probe_holds_the_distribution_of_the_nearest_cell(cylinder):
    table, centres = cylinder.table("probes.csv"), cylinder.checkpoint("cells/centre")[0]
    for number, point in enumerate([[-0.05, 0, 0], [0.1, 0.3, 0]], start=1):
        cell = np.unravel_index(np.linalg.norm(centres - point, axis=-1).argmin(), centres.shape[:2])
        mass = np.where(table["probe"] == number, table["distribution"] * table["weight"], 0)
        assert mass.sum() == pytest.approx(cylinder.field("Density")[cell], rel=1e-6)
        assert mass @ table["velocity_x"] / mass.sum() == pytest.approx(cylinder.field("VelocityX")[cell],
                                                                        rel=1e-5)


def test_the_log_has_the_report_the_progress_and_petscs_table(cylinder):
    assert cylinder.stdout.count("Mach 4, Knudsen") == 1
    assert "Converged after" in cylinder.stdout and "BowCheckpoint" in cylinder.stdout
    assert "\r" not in cylinder.stdout and "bowshock" not in cylinder.stderr


def test_the_summarys_case_runs_to_the_same_answer(bowshock):
    first = bowshock.run(CYLINDER)
    assert bowshock.run(first.summary["case"]).summary["drag"] == first.summary["drag"]


@pytest.mark.parametrize("case", [IMPULSIVE, SPHERE, TILTED_SPHERE], ids=["transient", "axisymmetric", "3d"])
def test_cgnscheck_objects_only_to_names_that_the_standard_lacks(bowshock, case):
    result = bowshock.run(case, set={"solver.max_steps": 12}, status=None)
    report = subprocess.run(["cgnscheck", result.folder / "flow.cgns"], capture_output=True, text=True).stdout
    assert "checking complete" in report
    assert set(re.findall("(?:WARNING|ERROR).*", report)) == {"WARNING:not a CGNS data-name identifier"}


def test_a_transient_run_has_its_snapshots_and_entropy(bowshock):
    result = bowshock.run(TUBE, set={"output.snapshots": 3})
    assert_allclose(result.times, [0, 2e-6, 4e-6, 6e-6], rtol=1e-14)
    assert set(result.times) <= set(result.history["time"])
    assert (result.summary["ending"], result.summary["converged"]) == ("end_time", False)
    assert_allclose(np.unique(result.field("Density", 0).round(9)), [1e-4, 4e-4])
    assert result.field("KineticEntropy").sum() * 0.1 / 40 == pytest.approx(result.history["entropy"][-1])
    assert (np.diff(result.history["entropy"]) < 0).all()

    sparse = bowshock.run(TUBE, set={"output.entropy_every": 4}).history
    assert_array_equal(np.isfinite(sparse["entropy"][:-1]), sparse["step"][:-1] % 4 == 0)


def test_level_populations_start_as_boltzmanns(bowshock):
    result = bowshock.run(TUBE, ranks=2, set={"model": "bgk", "energy": "levels", "solver.end_time": 1e-8})
    ratio = result.field("MassFractionLevel001", 0) / result.field("MassFractionLevel000", 0)
    assert_allclose(ratio, np.exp(-3371 / result.field("Temperature", 0)), rtol=1e-2)


def test_a_run_that_blows_up_names_the_cell_and_leaves_its_fields(bowshock):
    bowshock.run(TUBE, output="out")
    result = bowshock.run(TUBE, "--force", ranks=2, output="out", status=1,
                          set={"solver.cfl": 20, "solver.end_time": 1e-2})
    assert "cell" in result.error and "flow.cgns" in result.error
    assert (result.summary["ending"], result.summary["finished"]) == ("failed", False)
    assert len(result.times) == 2 and not (result.field("TemperatureTranslational") > 0).all()
    assert not (result.folder / "surface.csv").exists() and not (result.folder / "checkpoint.h5").exists()


def arrays_of(result):
    """All of flow.cgns that are real numbers, by their paths."""
    arrays = {}

    def keep(path, node):
        if isinstance(node, h5py.Dataset) and node.dtype.kind == "f":
            arrays[path] = node[()]
    with h5py.File(result.folder / "flow.cgns") as file:
        file.visititems(keep)
    return arrays


def test_ranks_that_share_the_slabs_of_a_large_mesh_write_the_file_of_one_rank(bowshock):
    """Four slabs on two ranks take two rounds, and the restart adds to a file that is there."""
    case = {"gas": "Ar", "model": "bgk", "freestream": {"density": 1e-4, "temperature": 300},
            "geometry": {"shape": "box", "size": [10, 0.1]}, "mesh": {"cells": [16400, 4]},
            "initial": {"regions": [{"x": [2, 7], "y": [0.02, 0.04], "density": 2e-4}]},
            "velocity_grid": {"points": 8}, "output": {"snapshots": 2},
            "solver": {"mode": "transient", "end_time": 2e-8, "time_step": 1e-8}}
    bowshock.run(case, ranks=2, set={"solver.max_steps": 1}, output="out", status=3)
    result = bowshock.run(case, "--restart", ranks=2, output="out")
    assert_array_equal(result.field("Density"), result.checkpoint("cells/state")[0, :, :, 0])
    shared, alone = arrays_of(result), arrays_of(bowshock.run(case))
    assert shared.keys() == alone.keys() and any("FlowSolution000002" in path for path in alone)
    for path, expected in alone.items():
        assert_allclose(shared[path], expected, rtol=1e-9, atol=1e-9, err_msg=path)
