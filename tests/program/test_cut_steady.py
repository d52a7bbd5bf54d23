"""The steady solver on cut cells, as a user runs it."""
import re

import numpy as np
import pytest
from exact import NITROGEN, free_molecular
from small_cut_cases import write_obj_boxes

CYLINDER = {
    "gas": "N2",
    "freestream": {"density": 1e-6, "temperature": 250, "mach": 4},
    "geometry": {"shape": "cylinder", "radius": 0.15},
    "wall": {"temperature": 500},
    "mesh": {"kind": "cut-cell", "cells": [32, 16]},
}
SPHERE = {"geometry.shape": "sphere"}
RUNS = {
    "planar-bgk": {"model": "bgk", "freestream.angle_of_attack": 20, "mesh.cells": [24, 24]},
    "mirrored-maxwell": {"gas": "Ar", "wall.accommodation": 0.6},
    "axisymmetric-radiating": {**SPHERE, "wall": {"emissivity": 0.8}},
    "spatial": {**SPHERE, "geometry.dimensions": 3, "mesh.cells": [14, 7, 7], "freestream.mach": 2},
}
ORBIT = {"density": 1e-13, "temperature": 900, "speed": 7600}
IN_ORBIT = {"gas": "N2", "freestream": ORBIT, "wall": {"temperature": 300}, "mesh": {"kind": "cut-cell"}}


def loads(result):
    return np.array([result.summary[name] for name in ["drag", "heat_load"]])


def boxes_geometry(path, boxes, turn=np.eye(3)):
    return {**write_obj_boxes(path, boxes, turn), "axis": "x", "up": "y", "origin": "file"}


@pytest.mark.parametrize("name", RUNS)
def test_three_ranks_give_the_same_answer_and_conserve(bowshock, name):
    one, three = (bowshock.run(CYLINDER, ranks=ranks, set=RUNS[name]) for ranks in (1, 3))
    assert loads(three) == pytest.approx(loads(one), rel=5e-4)
    for result in (one, three):
        assert result.summary["steps"] <= 60 and result.summary["distribution_bytes"] == 0
        assert max(result.summary["balance"].values()) < 1e-4


@pytest.mark.parametrize("name", ["mirrored-maxwell", "axisymmetric-radiating"])
def test_default_cut_cells_agree_with_the_body_fitted_mesh(bowshock, name):
    cut, fitted = (bowshock.run(CYLINDER, set={**RUNS[name], "mesh": {"kind": kind}})
                   for kind in ("cut-cell", "body-fitted"))
    assert loads(cut) == pytest.approx(loads(fitted), rel=0.01)
    assert cut.summary["peak_heat_flux"] == pytest.approx(fitted.summary["peak_heat_flux"], rel=0.02)


def test_the_heat_load_converges_at_second_order(bowshock):
    settings = {"gas": "Ar", "freestream.density": 5e-6, "freestream.mach": 12}
    coarse, fine, finest = (bowshock.run(CYLINDER, set={**settings, "mesh.cells": [2 * n, n]})
                            .summary["heat_load"] for n in (10, 40, 80))
    limit = finest + (finest - fine) / 3
    assert np.log2((coarse - limit) / (fine - limit)) / 2 > 1.7


@pytest.mark.parametrize("seed", range(3))
def test_a_tilted_plate_far_thinner_than_a_cell_takes_its_free_molecular_loads(bowshock, tmp_path, seed):
    """Any of the stream that passed through it would be missing from the drag. On a mesh this coarse, its rim
    costs up to 3%."""
    turn = np.linalg.qr(np.random.default_rng(seed).normal(size=(3, 3)))[0]
    sides = np.array([1e-3, 1, 0.6])
    geometry = boxes_geometry(tmp_path / "plate.obj", [[(0, side) for side in sides]], turn)
    result = bowshock.run({**IN_ORBIT, "geometry": geometry}, set={"mesh.cells": [12, 12, 12]})
    facing, areas = np.r_[turn[0], -turn[0]], np.tile(sides.prod() / sides, 2)
    exact = free_molecular(NITROGEN, ORBIT, facing, 300, (1, 1, 1))
    drag = areas @ (exact["pressure"] * facing + exact["shear"] * np.sqrt(1 - facing**2))
    heat_flux = sum(values for name, values in exact.items() if name.startswith("heat_flux"))
    assert loads(result) == pytest.approx([drag, areas @ heat_flux], rel=0.035)


def test_a_plate_shields_the_one_behind_it(bowshock, tmp_path):
    """Without the shadow the drag would be a quarter larger."""
    front, behind = [(0, 1e-3), (-0.5, 0.5), (-0.5, 0.5)], [(0.3, 0.301), (-0.25, 0.25), (-0.25, 0.25)]
    case = {**IN_ORBIT, "freestream": {**ORBIT, "angle_of_attack": 10}, "resolution": "coarse"}
    alone, both = (bowshock.run({**case, "geometry": boxes_geometry(tmp_path / f"{len(boxes)}.obj", boxes)})
                   for boxes in ([front], [front, behind]))
    assert loads(both) == pytest.approx(loads(alone), rel=0.01)


def test_a_dense_flow_at_orbital_speed_converges_and_is_told_its_error(bowshock):
    stream = {"density": 1e-5, "temperature": 200, "speed": 7600}
    result = bowshock.run(CYLINDER, set={"freestream": stream, "mesh.cells": [40, 20]})
    assert result.summary["knudsen"] < 0.02 and result.summary["steps"] <= 60
    warned = float(re.search(r"too dense .* may be (\d+)% too high", result.stderr)[1]) / 100
    fitted = bowshock.run(CYLINDER, set={"freestream": stream, "mesh": {"kind": "body-fitted"}})
    error = result.summary["peak_heat_flux"] / fitted.summary["peak_heat_flux"] - 1
    assert warned / 3 < error < 2 * warned


def test_a_panel_that_flies_edge_on_converges(bowshock, tmp_path):
    geometry = boxes_geometry(tmp_path / "panel.obj", [[(0, 1), (-1e-4, 1e-4), (-0.3, 0.3)]])
    result = bowshock.run({**CYLINDER, "geometry": geometry}, set={"mesh.cells": [16, 8, 8]})
    assert result.summary["steps"] <= 30 and result.summary["drag"] > 0


@pytest.mark.parametrize("model", ["fokker-planck", "es-fokker-planck"])
def test_fokker_planck_is_refused_with_its_remedy(bowshock, model):
    error = bowshock.check(CYLINDER, set={"model": model}, status=2).error
    assert f"model: {model} " in error and "solver.method: imex" in error
