"""Velocity groups share out the work of a steady run, and change neither its answer nor its checkpoint."""
import re

import numpy as np
import pytest
from numpy.testing import assert_allclose

from small_cases import CYLINDER, IMPULSIVE, REACTING_CYLINDER, SPHERE, TILTED_SPHERE
from small_cut_cases import CUT_REACTING_CYLINDER, assert_same_loads, thin_panel

FEW_STEPS = {"solver.max_steps": 4, "solver.precision": "double", "output.probes": [[-0.02, 0.01, 0]]}
PLATES = {"gas": "air5", "freestream": {"density": 1e-4, "temperature": 3000}, "mesh": {"cells": 12},
          "geometry": {"shape": "plates", "gap": 0.01},
          "wall": {"low": {"temperature": 2000}, "high": {"temperature": 3000}}}
SUBSONIC_PLATE = {"gas": "Ar", "freestream": {"pressure": 10, "temperature": 300, "speed": 100},
                  "geometry": {"shape": "box", "size": [0.1, 0.08], "boundaries": {
                      "imin": "freestream", "imax": "outflow", "jmin": "wall", "jmax": "freestream"}},
                  "wall": {"temperature": 400}, "mesh": {"cells": [9, 10]}}
# So few cells leave the correction to one rank, and then only round-off tells the layouts apart.
SAME_STEPS = {
    "planar": {**CYLINDER, "mesh": {"cells": [10, 9]}},
    "levels": {**CYLINDER, "model": "bgk", "energy": "levels", "mesh": {"cells": [6, 6]}},
    "axisymmetric": {**SPHERE, "mesh": {"cells": [10, 9]}},
    "solid": {**TILTED_SPHERE, "mesh": {"cells": [5, 4, 4]}},
    "reacting": {**REACTING_CYLINDER, "mesh": {"cells": [8, 8]}},
    "closed": PLATES,
    "outflow": SUBSONIC_PLATE,
    "cll": {**CUT_REACTING_CYLINDER, "mesh": {"kind": "cut-cell", "cells": [12, 8]},
            "wall": {"temperature": 1000, "model": "cll", "accommodation_normal": 0.5}},
    "cut": {**CUT_REACTING_CYLINDER, "mesh": {"kind": "cut-cell", "cells": [12, 8]}},
}


def assert_close(values, expected, tolerance):
    assert_allclose(values, expected, rtol=0, atol=tolerance * np.nanmax(np.abs(expected)))


def groups(count):
    return {"solver.velocity_groups": count}


@pytest.mark.parametrize("name", SAME_STEPS)
def test_groups_take_the_steps_of_one_rank(bowshock, name):
    alone = bowshock.run(SAME_STEPS[name], set=FEW_STEPS, status=3)
    shared = bowshock.run(SAME_STEPS[name], ranks=2, set=FEW_STEPS | groups(2), status=3)
    for column in ["residual", "heat_load", "energy"]:
        assert_close(shared.history[column], alone.history[column], 1e-6)
    assert_close(shared.surface["heat_flux"], alone.surface["heat_flux"], 1e-6)
    for column, expected in alone.profile.items():
        if np.nanmax(np.abs(expected), initial=0) > 1e-3:  # the others are round-off
            assert_close(shared.profile[column], expected, 1e-6)
    assert_close(*(run.table("probes.csv")["distribution"] for run in (shared, alone)), 1e-6)
    if name not in ("cut", "cll"):
        assert_close(shared.distribution, alone.distribution, 1e-6)


def test_groups_that_also_split_cut_cells_find_the_same_loads(bowshock):
    case = thin_panel(bowshock.folder)
    alone, shared = bowshock.run(case), bowshock.run(case, ranks=4, set=groups(2))
    assert "2 velocity groups of" in shared.stdout
    assert shared.summary["steps"] == alone.summary["steps"]
    assert_same_loads(shared, alone, 1e-5)


def test_a_checkpoint_restarts_in_any_layout(bowshock):
    """Its distribution is several windows long."""
    case = {**CYLINDER, "mesh": {"cells": [24, 20]}, "velocity_grid": {"points": 40},
            "solver": {"precision": "double"}}
    unbroken = bowshock.run(case)
    first = bowshock.run(case, ranks=4, set={"solver.max_steps": 2} | groups(2), output="run", status=3)
    saved = first.distribution
    assert saved.nbytes > 4 * 4e6
    again = bowshock.run(case, "--restart", ranks=3, set={"solver.max_steps": 2} | groups(3), output="run",
                         status=3)
    assert_close(again.field("HeatFluxX"), first.field("HeatFluxX"), 1e-6)
    assert_same_loads(bowshock.run(case, "--restart", ranks=2, set=groups(1), output="run"), unbroken)


def test_more_ranks_than_the_mesh_could_take_still_solve_it(bowshock):
    case = {**CYLINDER, "mesh": {"cells": [5, 4]}}
    assert "too many ranks" in bowshock.run(case, ranks=5, set=groups(1), status=2).error
    assert_same_loads(bowshock.run(case, ranks=5), bowshock.run(case))


@pytest.mark.parametrize("body, cells", [(CYLINDER, [24, 18]), (TILTED_SPHERE, [14, 10, 8])])
def test_a_coarse_start_leaves_out_the_ranks_that_it_cannot_use(bowshock, body, cells):
    case = {**body, "mesh": {"cells": cells}, "solver": {"max_steps": 1}}
    shown = [re.findall("coarser mesh of.*", bowshock.run(case, ranks=ranks, set=groups(1), status=3).stdout)
             for ranks in (1, 7)]
    assert shown[0] == shown[1] != []


def test_many_ranks_get_groups_and_less_memory_each(bowshock):
    case = {**TILTED_SPHERE, "mesh": {"cells": [120, 100, 80]}}
    shown = bowshock.check(case, "--ranks", 1000).stdout
    count, *along = map(int, re.search(r"(\d+) velocity groups of (\d+) x (\d+) x (\d+)", shown).groups())
    assert count > 1 and count * np.prod(along) == 1000


@pytest.mark.parametrize("case, changes, cause", [
    (CYLINDER, groups(3), "does not divide"),
    (CYLINDER, groups(1000), "at most"),
    (IMPULSIVE, groups(2), "time marching"),
    (CYLINDER, groups(2) | {"model": "fokker-planck"}, "Fokker-Planck"),
    (CYLINDER, groups(2) | {"wall.accommodation": 0.5}, "reflects"),
])
def test_groups_that_cannot_be_had_are_refused(bowshock, case, changes, cause):
    error = bowshock.check(case, "--ranks", 1000, set=changes, status=2).error
    assert "solver.velocity_groups" in error and cause in error


def test_multigrid_keeps_the_corrections_iterations_from_growing_with_the_ranks(bowshock):
    """In dense gas, where the correction does the work. Its coarsest start leaves some ranks idle."""
    case = {**CYLINDER, "gas": "Ar", "freestream": {**CYLINDER["freestream"], "density": 1e-4},
            "mesh": {"cells": [48, 40]}, "solver": {"tolerance": 1e-3}}
    plain, alone = bowshock.run(case), bowshock.run(case, "-correction_pc_type", "mg")
    shared = bowshock.run(case, ranks=6, set=groups(3))
    ilu, one, many = (run.summary["work"]["linear_iterations"] for run in (plain, alone, shared))
    assert many < 1.15 * one < 0.7 * ilu
    assert_same_loads(shared, plain)
