"""A wall of its own for each part, patch or region."""
import shutil

import h5py
import numpy as np
import pytest
from exact import NITROGEN, free_molecular
from exact_walls import wall_loads
from harness import ROOT
from small_cases import CYLINDER
from small_cut_cases import write_obj_boxes

STREAM = {"density": 1e-13, "temperature": 600, "speed": 3000}
GLOSSY = {"temperature": 350, "model": "cll", "accommodation_normal": 0.4, "accommodation_tangential": 0.2}


def two_cubes(folder, parts):
    """Far apart across the stream, so that little of what one emits reaches the other."""
    files = [write_obj_boxes(folder / f"{name}.obj", [[(0, 1), (y, y + 1), (-0.5, 0.5)]], np.eye(3))["file"]
             for name, y in (("bus", 0), ("panel", 6))]
    return {"gas": "N2", "freestream": STREAM, "geometry": {"shape": "stl", "file": files},
            "mesh": {"cells": [8, 18, 4]}, "wall": {"temperature": 1500, "parts": parts}}


def test_each_named_part_has_its_own_wall(bowshock):
    result = bowshock.run(two_cubes(bowshock.folder, [{"name": "panel", **GLOSSY}]))
    pieces, head_on = result.table("wall_pieces.csv"), np.ones(1)
    exact = [free_molecular(NITROGEN, STREAM, head_on, 1500), wall_loads(NITROGEN, STREAM, head_on, GLOSSY)]
    for part, temperature in enumerate([1500, 350]):
        own = pieces["part"] == part
        assert np.all(pieces["temperature"][own] == temperature)
        front = own & (pieces["normal_x"] < -0.99)
        for name in ("pressure", "heat_flux_translational"):
            assert pieces[name][front] == pytest.approx(exact[part][name][0], rel=0.01)


@pytest.mark.parametrize("kind", ["body-fitted", "cut-cell"])
def test_regions_lie_on_top_of_each_other_and_break_the_symmetry(bowshock, kind):
    parts = [{"x": [-1, 0.5], "temperature": 1500, "accommodation_translational": 0.5},
             {"y": [0.5, 2], "temperature": 900, "accommodation": 0.5}]
    result = bowshock.run({"gas": "N2", "freestream": STREAM, "geometry": {"shape": "cylinder", "radius": 1},
                           "mesh": {"kind": kind, "cells": [24, 16]},
                           "wall": {"temperature": 300, "parts": parts}})
    surface = result.table("wall_pieces.csv") if kind == "cut-cell" else result.surface
    expected = np.where(surface["y"] >= 0.5, 900, np.where(surface["x"] <= 0.5, 1500, 300))
    assert np.array_equal(surface["temperature"], expected) and set(expected) == {300, 900, 1500}
    assert surface["y"].min() < -0.9 and result.summary["lift"] < -0.01 * result.summary["drag"]


def test_the_sides_of_a_box_are_like_two_plates(bowshock):
    gas = {"gas": "Ar", "freestream": {"density": 1e-6, "temperature": 300}, "mesh": {"cells": [12]}}
    cold = {"temperature": 250}
    plates = bowshock.run({**gas, "geometry": {"shape": "plates", "gap": 0.1},
                           "wall": {"low": cold, "high": GLOSSY}})
    box = bowshock.run({**gas, "solver": {"mode": "steady"},
                        "geometry": {"shape": "box", "size": [0.1],
                                     "boundaries": {"imin": "wall", "imax": "wall"}},
                        "wall": {**cold, "parts": {"name": "imax", **GLOSSY}}})
    assert box.surface["heat_flux"] == pytest.approx(plates.surface["heat_flux"], rel=0.01)


def left_handed_channel(folder, parts):
    """Its i runs against x, so the program reverses that index. The wall at low x is the file's imax."""
    y, x = np.mgrid[0:1:5j, 1:0:5j]
    (folder / "channel.p2d").write_text("1\n5 5\n" + " ".join(map(str, [*x.flat, *y.flat])) + "\n")
    sides = {"imin": "wall", "imax": "wall", "jmax": "wall",
             "jmin": ["wall", {"type": "wall", "i": [1, 2], "name": "heater"}]}
    return {"gas": "Ar", "freestream": {"density": 1e-7, "temperature": 300}, "solver": {"mode": "steady"},
            "geometry": {"shape": "mesh", "file": "channel.p2d", "axis": "x", "boundaries": sides},
            "wall": {"temperature": 300, "parts": parts}}


def test_patches_have_the_names_of_the_case_and_the_sides_of_the_file(bowshock):
    case = left_handed_channel(bowshock.folder, [{"name": "imax", **GLOSSY},
                                                 {"name": "heater", "temperature": 400}])
    stopped = bowshock.run(case, set={"solver.max_steps": 2}, status=3)
    case["wall"]["parts"][1]["temperature"] = 450
    surface = bowshock.run(case, "--restart", output=stopped.folder).surface
    heater = (surface["y"] == 0) & (surface["x"] > 0.75)
    expected = np.where(surface["x"] == 0, 350, np.where(heater, 450, 300))
    assert np.array_equal(surface["temperature"], expected) and set(expected) == {300, 350, 450}
    case["wall"]["parts"][1]["name"] = "heatr"
    assert "no wall of the mesh; did you mean 'heater'?" in bowshock.check(case, status=2).error


def test_a_restart_cannot_bring_the_first_names(bowshock):
    case = left_handed_channel(bowshock.folder, [{"x": [0, 0.5], **GLOSSY}])
    stopped = bowshock.run(case, set={"solver.max_steps": 1}, status=3)
    case["wall"]["parts"] = [{"name": "imax", **GLOSSY}]
    assert "began without names" in bowshock.run(case, "--restart", output=stopped.folder, status=2).error


@pytest.mark.parametrize("name", ["ahead", "tiles"])
def test_patches_have_the_names_and_the_families_of_a_cgns_file(bowshock, name):
    """The symmetry plane ahead of the plate becomes a wall of the family `tiles`."""
    def write_node(parent, key, label, text):
        node = parent.require_group(key)
        node.attrs.update(name=np.bytes_(key), label=np.bytes_(label), type=np.bytes_("C1"))
        node.pop(" data", None)
        node[" data"] = np.frombuffer(text.encode(), np.int8)
        return node

    grid = shutil.copy(ROOT / "tests" / "data" / "cgns" / "plain.cgns", bowshock.folder)
    with h5py.File(grid, "r+") as file:
        ahead = write_node(file["Base/Zone/ZoneBC"], "ahead", "BC_t", "BCWall")
        write_node(ahead, "FamilyName", "FamilyName_t", "/Base/tiles")
    case = {"gas": "N2", "freestream": STREAM, "geometry": {"shape": "mesh", "file": grid},
            "wall": {"temperature": 300, "parts": [{"name": name, **GLOSSY}]}}
    surface = bowshock.run(case, set={"solver.max_steps": 1}, status=3).surface
    assert np.array_equal(surface["temperature"], np.where(surface["x"] < 0, 350, 300))
    assert set(surface["temperature"]) == {300, 350}


@pytest.mark.parametrize("wall, words", [
    ({"accommodation_normal": 0.5}, "belongs to 'model: cll'"),
    ({"model": "cll", "accommodation": 0.5}, "takes accommodation_normal"),
    ({"model": "cll", "accommodation_translational": 0.5}, "takes accommodation_normal"),
    ({"accommodation": 0.5, "accommodation_translational": 0.5}, "keep one"),
    ({"parts": [{"temperature": 300}]}, "say where"),
    ({"parts": [{"x": [0, 1]}]}, "'temperature' is missing"),
    ({"parts": [{"name": "nose", "temperature": 300}]}, "only the shapes stl, outline, mesh and box"),
    ({"parts": [{"x": [8, 9], "temperature": 300}]}, "wall.parts.0 has no face"),
    ({"parts": [{"z": [0, 1], "temperature": 300}]}, "range of z"),
])
def test_contradictions_are_refused(bowshock, wall, words):
    assert words in bowshock.check({**CYLINDER, "wall": {"temperature": 300, **wall}}, status=2).error


def test_an_unknown_part_is_refused(bowshock):
    case = two_cubes(bowshock.folder, [{"name": ["bus", "pannel"], **GLOSSY}])
    error = bowshock.check(case, status=2).error
    assert "'pannel', which is no part of the body; did you mean 'panel'?" in error
