"""The command line: check, mesh, init, plot, refine, sweep, and what is refused."""
import json
import os
import re
import signal
import subprocess

import h5py
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from harness import ROOT, Result
from small_cases import CYLINDER, TUBE, wait_for_step

INPUTS = sorted((ROOT / "inputs").glob("*.yaml"))
AIR = {**CYLINDER, "gas": "air", "freestream": {"altitude": 95e3, "speed": 1200}}


@pytest.mark.parametrize("words, named", [
    ([], "--help"), (["walk"], "not a command"), (["run"], "case file"), (["run", "none.yaml"], "none.yaml"),
    (["run", "a.yaml", "b.yaml"], "too many"), (["run", "a.yaml", "--outptu", "x"], "--output"),
    (["run", "a.yaml", "--output"], "needs a value"), (["run", "a.yaml", "-restart"], "two dashes"),
    (["check", "a.yaml", "--force"], "no option --force"), (["init", "nothing"], "no example"),
    (["plot", "nowhere"], "no results"), (["run", "a.yaml", "-o", "x"], "-o"),
])
def test_a_wrong_command_line_gets_one_message(bowshock, words, named):
    assert named in bowshock.call(*words, status=2).error
    assert not list(bowshock.folder.iterdir())


def test_an_error_comes_from_one_rank(bowshock):
    assert "wall.temperature" in bowshock.run(CYLINDER, ranks=3, set={"wall.temperature": -1}, status=2).error
    assert "ranks" in bowshock.run(TUBE, ranks=3, set={"mesh.cells": 2}, status=2).error
    (bowshock.folder / "file").touch()
    assert "cannot write" in bowshock.run(CYLINDER, ranks=2, output="file/out", status=2).error


def test_the_help_and_the_manual_name_every_option(bowshock):
    options = re.findall(r'= \{"(--[\w-]+)"', (ROOT / "src/app/arguments.c").read_text())
    texts = [bowshock.call("--help").stdout, (ROOT / "docs/commands.md").read_text()]
    assert len(options) > 10 and all(option in text for option in options for text in texts)
    assert re.fullmatch(r"bowshock \d+\.\d+\.\d+\n", bowshock.call("--version", ranks=2).stdout)


def test_results_go_to_a_folder_named_after_the_case(bowshock):
    case = bowshock.write_case(TUBE).rename(bowshock.folder / "mon étude.yaml")
    bowshock.call("run", "-malloc_debug", case)
    assert Result(bowshock.folder / "results/mon étude").summary["finished"]


def test_check_describes_a_case_and_warns_of_dissociation(bowshock):
    result = bowshock.check(CYLINDER, "--ranks", 4)
    assert all(words in result.stdout for words in ["4 ranks", "Mach 4,", "192 cells", "for each rank"])
    assert result.stderr == ""
    assert "dissociate" in bowshock.check(CYLINDER,
                                          set={"freestream.mach": 25, "freestream.density": 1e-4}).stderr
    assert "dissociate" not in bowshock.check(CYLINDER,
                                              set={"freestream.mach": 25, "freestream.density": 1e-8}).stderr
    assert "ranks" in bowshock.check(CYLINDER, "--ranks", 1000, status=2).error


def test_a_case_too_large_for_memory_is_told_its_rank_count(bowshock):
    huge = {"geometry.size": [1, 1, 1], "mesh.cells": 400, "velocity_grid.points": 24}
    available, ranks = re.search(r"only ([\d.]+) GB.* on (\d+) ranks",
                                 bowshock.run(TUBE, set=huge, status=2).error).groups()
    each = re.search(r"([\d.]+) GB for each",
                     bowshock.check(TUBE, "--ranks", ranks, set=huge).stdout).group(1)
    assert 0.7 < float(each) / float(available) < 1.01


def test_a_written_mesh_gives_the_same_flow_when_it_is_read_back(bowshock):
    folder = bowshock.run(CYLINDER, command="mesh").folder
    with h5py.File(folder / "mesh.cgns") as file:
        assert file["Flow/Block/GridCoordinates/CoordinateX/ data"].shape == (13, 17)
    own = {"geometry": {"shape": "mesh", "file": str(folder / "mesh.cgns")}, "mesh": None}
    assert_allclose(bowshock.run(CYLINDER, set=own).surface["pressure"],
                    bowshock.run(CYLINDER).surface["pressure"],
                    atol=1e-2)


def test_init_writes_an_example_once(bowshock):
    assert all(path.stem in bowshock.call("init").stdout for path in INPUTS)
    bowshock.call("init", "nitrogen-cylinder")
    written = bowshock.folder / "nitrogen-cylinder.yaml"
    assert written.read_text() == (ROOT / "inputs" / written.name).read_text()
    assert "exists" in bowshock.call("init", "nitrogen-cylinder", status=2).error


@pytest.mark.parametrize("path", INPUTS, ids=lambda path: path.stem)
def test_every_input_runs_at_a_reduced_size(bowshock, path):
    cells = {} if re.search(r"shape: *(mesh|box|plates|shock)",
                            path.read_text()) else {"mesh.cells": [18, 12]}
    bowshock.call("init", path.stem)
    result = bowshock.run(bowshock.folder / path.name, status=None,
                          set={"resolution": "coarse", "solver.max_steps": 2, **cells})
    assert result.status in (0, 3), result.stderr
    assert result.summary["steps"] > 0
    assert result.field("Density").min() >= 0 and result.field("Temperature").max() > 0


@pytest.mark.parametrize("path", sorted(ROOT.glob("inputs/validation/*.yaml")), ids=lambda path: path.stem)
def test_every_reference_case_runs_at_a_reduced_size(bowshock, path):
    cells = {} if re.search(r"shape: *(box|plates|shock)", path.read_text()) else {"mesh.cells": [16, 10]}
    result = bowshock.run(path, status=3, set={"resolution": "coarse", "solver.max_steps": 2, **cells})
    assert result.field("Density").min() >= 0 and result.field("Temperature").max() > 0


def test_a_wall_that_only_the_mesh_file_declares_needs_its_temperature(bowshock):
    result = bowshock.check(ROOT / "inputs/cgns-hemisphere.yaml", set={"wall": None}, status=2)
    assert "wall.temperature" in result.error


def test_a_users_grids_that_do_not_fit_get_warnings(bowshock):
    near = bowshock.run(CYLINDER, set={"mesh.upstream_distance": 0.05}).summary
    assert near["grid_fit"]["mesh_too_small"] and near["grid_fit"]["enlargements"] == 0
    assert any("mesh.upstream_distance" in warning for warning in near["warnings"])
    narrow = bowshock.run(CYLINDER, set={"velocity_grid": {"points": 16, "half_width": 1500}}).summary
    assert any("velocity_grid.half_width" in warning for warning in narrow["warnings"])


@pytest.mark.parametrize("state, changes", [
    ("the wall's gas", {"velocity_grid.points": 4, "freestream.mach": 20}),
    ("the freestream", {"velocity_grid.points": 16, "freestream.temperature": 10, "freestream.mach": 20}),
])
def test_a_velocity_grid_that_cannot_hold_a_prescribed_state_is_refused(bowshock, state, changes):
    assert f"cannot hold {state}" in bowshock.run(CYLINDER, ranks=2, set=changes, status=2).error


def test_an_automatic_mesh_that_does_not_fit_is_enlarged_twice_at_most(bowshock):
    """So hot a wall pushes the shock far ahead of where the shape expects it."""
    hot = {"wall.temperature": 8000, "freestream.mach": 2, "freestream.density": 5e-6}
    first = bowshock.run(CYLINDER, set={**hot, "solver.max_steps": 1}, status=3)
    result = bowshock.run(CYLINDER, ranks=2, set={**hot, "checkpoint.every": 5})
    assert result.summary["grid_fit"]["enlargements"] == result.stdout.count("solving again") == 2
    assert any("mesh.upstream_distance" in warning for warning in result.summary["warnings"])
    reach = [run.checkpoint("mesh/nodes")[..., 0].min() for run in (first, result)]
    assert reach[1] == pytest.approx(2.25 * reach[0], rel=0.01)
    assert_array_equal(result.history["step"], range(result.summary["steps"] + 1))
    assert "solving again" not in bowshock.run(CYLINDER, "--restart", set=hot, output=result.folder).stdout


def test_an_automatic_velocity_grid_that_does_not_fit_is_enlarged(bowshock):
    """With frozen internal modes and a wall that takes no heat, the gas gets hotter than the grid expects."""
    frozen = {"gas": {"name": "N2", "z_rot": 1e6, "z_vib": 1e7}, "wall.accommodation": 0,
              "geometry.shape": "sphere", "freestream.mach": 30, "freestream.density": 1e-4}
    result = bowshock.run(CYLINDER, ranks=2, set=frozen)
    fit = result.summary["grid_fit"]
    assert "solving again" in result.stdout and fit["velocity_enlargement"] > 1
    assert fit["velocity_edge_share"] < 0.005 and not fit["velocity_grid_too_small"]


def test_refine_estimates_an_error_that_covers_a_finer_mesh(bowshock):
    case = {**CYLINDER, "mesh": {"cells": [18, 15]}}
    result = bowshock.run(case, "--refine", output="out")
    estimate = result.summary["refinement"]
    assert estimate["cells"] == sorted(estimate["cells"]) and estimate["cells"][2] == result.summary["cells"]
    assert estimate["drag"]["values"][0] == Result(result.folder / "level-1").summary["drag"]
    assert "Discretisation error" in result.stdout
    finer = bowshock.run(case, set={"mesh.cells": [54, 45]}).summary
    for load in ["drag", "heat_load"]:
        assert abs(result.summary[load] - finer[load]) < estimate[load]["error"] < 0.05 * finer[load]
    assert bowshock.run(case, "--refine", "--restart", output="out").stdout.count("Converged") == 1


@pytest.fixture(scope="module")
def sweep(shared_bowshock):
    return shared_bowshock.run(AIR, "--altitudes", "95e3,92e3", "--speeds=1200,1400", "--at-once=1",
                               command="sweep", ranks=2)


def test_a_sweep_equals_separate_runs(bowshock, sweep):
    table = sweep.table("sweep.csv")
    assert list(zip(table["altitude"], table["speed"])) == [(95e3, 1200), (95e3, 1400), (92e3, 1200),
                                                            (92e3, 1400)]
    assert table["converged"].all() and "coarser mesh" not in sweep.stdout.split("Point 2")[1]
    alone = bowshock.run(AIR, set={"freestream": {"altitude": 92e3, "speed": 1400}}).summary
    for name in ["drag_coefficient", "heat_load", "knudsen"]:
        assert table[name][3] == pytest.approx(alone[name], rel=1e-3)


def test_an_interrupted_sweep_resumes(bowshock):
    (bowshock.folder / "path.csv").write_text("time;altitude (km);aoa\n0;95;0\n1,5;94;0\n3;93;10\n4;92;12\n")
    folder, options = bowshock.folder / "out", ["--trajectory", "path.csv"]
    process = bowshock.start(*bowshock.words("sweep", AIR, *options, output=folder),
                             preexec_fn=lambda: os.nice(10))
    wait_for_step(process, folder / "point-0002", 0)
    process.send_signal(signal.SIGUSR1)
    first = bowshock.finish(process, status=3, output=folder).table("sweep.csv")
    assert first["converged"][0] and not first["converged"][3] and np.isnan(first["drag"][3])
    assert "--restart" in bowshock.run(AIR, *options, command="sweep", output=folder, status=2).error
    saved = folder / "point-0001" / "summary.json"
    summary = json.loads(saved.read_text())
    del summary["case"]["solver"]["load_tolerance"]  # as a release without that key wrote it
    saved.write_text(json.dumps(summary))
    table = bowshock.run(AIR, *options, "--restart", command="sweep", output=folder).table("sweep.csv")
    assert table["converged"].all() and table["wall_seconds"][0] == first["wall_seconds"][0]
    assert_array_equal(table["time"], [0, 1.5, 3, 4])


def test_a_sweep_refuses_a_bad_point_at_once_and_marks_one_that_does_not_converge(bowshock):
    assert "point 2" in bowshock.run(AIR, "--speeds", "1200,-5", command="sweep", status=2).error
    assert "plain numbers" in bowshock.run(AIR, "--altitudes", "90km", command="sweep", status=2).error
    result = bowshock.run(AIR, "--speeds", "1200,1300", command="sweep", set={"solver.max_steps": 2},
                          status=3)
    assert not result.table("sweep.csv")["converged"].any() and (result.folder / "point-0002").exists()


def test_plot_draws_runs_and_sweeps(bowshock, sweep):
    probed = bowshock.run(CYLINDER, set={"output.probes": [[-0.05, 0, 0]]})
    drawn = bowshock.call("plot", probed.folder, sweep.folder / "point-0001", sweep.folder, "--output",
                          "pictures")
    pictures = sorted((bowshock.folder / "pictures").iterdir())
    assert [path.stem for path in pictures] == ["convergence", "field", "probes", "profile", "surface",
                                                "sweep"]
    assert drawn.stderr == "" and subprocess.check_output(["file", *pictures],
                                                          text=True).count("PNG image") == 6
