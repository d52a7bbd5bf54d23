"""The walls that scatter in lobes: incomplete accommodation of energy, and Cercignani-Lampis-Lord."""
import numpy as np
import pytest
from exact import NITROGEN, STEFAN_BOLTZMANN
from exact_walls import couette_shear, wall_loads
from small_cases import CYLINDER, assert_same_run
from small_cut_cases import CUT_CYLINDER, assert_same_loads

MODES = {"accommodation_rotational": 0.7, "accommodation_vibrational": 0.3}
HOT = {"accommodation_translational": 0.6}
CLL = {"model": "cll", "accommodation_normal": 0.3, "accommodation_tangential": 0.6}
each_wall = pytest.mark.parametrize("wall", [HOT, CLL], ids=["hot", "cll"])
ORBIT = {"density": 1e-13, "temperature": 900, "speed": 7500}
AIR = {"name": "air5", "reactions": "none"}


def plates(low, high=None, **changes):
    return {"gas": "N2", "freestream": {"density": 1e-6, "temperature": 2000},
            "geometry": {"shape": "plates", "gap": 0.1}, "mesh": {"cells": [8]},
            "wall": {"low": low, "high": high or low}, **changes}


def box(wall, cells):
    return {"gas": "N2", "freestream": {"density": 1e-6, "temperature": 2000}, "wall": wall,
            "geometry": {"shape": "box", "size": [0.1] * len(cells),
                         "boundaries": {a + b: "wall" for a in "ijk"[:len(cells)] for b in ("min", "max")}},
            "mesh": {"cells": cells, "distortion": 0.3}}


def for_a_while(end_time):
    return {"solver": {"mode": "transient", "end_time": end_time}, "output.snapshots": 1}


@each_wall
@pytest.mark.parametrize("geometry, angle, mesh", [
    ({"shape": "flat-plate", "length": 1}, 35, {"cells": [16, 8]}),
    ({"shape": "sphere", "radius": 1}, 0, {"cells": [16, 6]}),
    ({"shape": "cylinder", "radius": 1}, 0, {"cells": [48, 24], "kind": "cut-cell"}),
], ids=["plate", "sphere", "cut-cylinder"])
def test_free_molecular_loads(bowshock, wall, geometry, angle, mesh):
    wall = {"temperature": 1500, **wall, **MODES}
    result = bowshock.run({"gas": "N2", "freestream": {**ORBIT, "angle_of_attack": angle},
                           "geometry": geometry, "mesh": mesh, "wall": wall})
    surface = result.table("wall_pieces.csv") if "kind" in mesh else result.surface
    sine = -surface["normal_x"] * np.cos(np.radians(angle)) - surface["normal_y"] * np.sin(np.radians(angle))
    for name, exact in wall_loads(NITROGEN, ORBIT, sine, wall).items():
        error = np.average(np.abs(surface[name] - exact), weights=surface["area"]) / np.abs(exact).max()
        assert error < 0.01, name


@pytest.mark.parametrize("delta, a_n, a_t", [(1, 0.5, 0.5), (10, 0.1, 0.5), (10, 0.9, 0.1)])
def test_lobes_give_the_couette_flow_of_the_whole_kernel(bowshock, delta, a_n, a_t):
    """In the first two, a_n changes the shear by 0.3 and 0.9%, through the shape of what leaves alone."""
    viscosity, thermal = 1.8e-5, np.sqrt(2 * NITROGEN.r * 300)
    density = 2 * delta * viscosity / (thermal * 0.1)
    wall = {"temperature": 300, "model": "cll", "accommodation_normal": a_n, "accommodation_tangential": a_t}
    gas = {"name": "N2", "viscosity": {"reference": viscosity, "temperature": 300, "exponent": 0.74}}
    result = bowshock.run(plates({**wall, "speed": -5}, {**wall, "speed": 5}, gas=gas, model="bgk", mesh={},
                                 freestream={"density": density, "temperature": 300}))
    exact = couette_shear(delta, a_n, a_t) * density * 10 * thermal
    assert result.summary["peak_shear"] == pytest.approx(exact, rel=1e-3)


@each_wall
@pytest.mark.parametrize("place", ["plates", "sliding", "mixture", "levels", "box"])
def test_a_gas_at_the_temperature_of_the_wall_stays_as_it_is(bowshock, wall, place):
    wall = {"temperature": 2000, **wall, **({} if place == "levels" else MODES)}
    case = {"plates": plates(wall, model="bgk"),
            "sliding": plates({**wall, "speed": 300}, initial={"velocity": [0, 300]}),
            "mixture": plates(wall, gas=AIR),
            "levels": plates(wall, model="bgk", energy="levels"),
            "box": box(wall, [4, 4])}[place]
    start = bowshock.run(case, set={**for_a_while(1), "solver.max_steps": 1}, status=3).distribution
    end = bowshock.run(case, set={**for_a_while(1), "solver.max_steps": 12}, status=3).distribution
    assert np.abs(end - start).max() < 1e-10 * start.max()


@each_wall
@pytest.mark.parametrize("place", ["couette", "catalytic", "box"])
def test_the_wall_returns_all_mass_and_takes_what_the_gas_loses(bowshock, wall, place):
    wall = {"temperature": 1000, **wall, **MODES}
    case = {"couette": plates(wall, initial={"velocity": [0, 500]}),
            "catalytic": plates({**wall, "catalysis": 0.4}, gas=AIR),
            "box": box(wall, [4, 4])}[place]
    atoms = {"freestream.composition": {"N2": 0.7, "N": 0.1, "O": 0.2}} if place == "catalytic" else {}
    history = bowshock.run(case, set={**for_a_while(1e-6), "solver.time_step": 1e-7, **atoms}).history
    assert history["mass"] == pytest.approx(history["mass"][0], rel=1e-12)
    lost = {name: history[name][0] - history[name][-1] for name in ("energy", "momentum_y")}
    assert np.trapz(history["heat_load"], history["time"]) == pytest.approx(lost["energy"], rel=1e-4)
    if place == "couette":
        assert np.trapz(history["lift"], history["time"]) == pytest.approx(lost["momentum_y"], rel=1e-4)


@pytest.mark.parametrize("coefficient, tolerance", [(1, 0), (1 - 1e-6, 1e-4), (0, 0), (1e-6, 0.01)])
def test_cll_goes_from_the_diffuse_wall_to_the_specular_one(bowshock, coefficient, tolerance):
    names = [f"accommodation_{name}" for name in ("normal", "tangential", "rotational", "vibrational")]
    cll = bowshock.run(CYLINDER, set={"wall.model": "cll", **{f"wall.{name}": coefficient for name in names}})
    maxwell = bowshock.run(CYLINDER, set={"wall.accommodation": round(coefficient)})
    pressure = maxwell.surface["pressure"]
    assert np.abs(cll.surface["pressure"] - pressure).max() <= tolerance * pressure.max()
    assert cll.summary["case"]["wall"]["accommodation_normal"] == coefficient


@each_wall
@pytest.mark.parametrize("case", [CYLINDER, CUT_CYLINDER], ids=["body-fitted", "cut"])
def test_a_radiating_wall_radiates_what_it_takes(bowshock, wall, case):
    result = bowshock.run({**case, "wall": {"emissivity": 0.8, **wall, **MODES}})
    surface = result.table("wall_pieces.csv") if case is CUT_CYLINDER else result.surface
    radiated = 0.8 * STEFAN_BOLTZMANN * surface["temperature"] ** 4
    assert surface["heat_flux"] == pytest.approx(radiated, abs=2e-3 * radiated.max())


@pytest.mark.parametrize("case", [CYLINDER, CUT_CYLINDER], ids=["body-fitted", "cut"])
def test_a_steady_run_with_cll_goes_on_after_a_restart_on_other_ranks(bowshock, case):
    case = {**case, "wall": {"temperature": 400, **CLL, **MODES}}
    unbroken = bowshock.run(case)
    stopped = bowshock.run(case, set={"solver.max_steps": 8}, status=3)
    result = bowshock.run(case, "--restart", ranks=2, output=stopped.folder)
    assert_same_loads(result, unbroken)
    assert result.summary["steps"] <= unbroken.summary["steps"] + 4


@pytest.mark.parametrize("density", [1e-13, 2e-8])
def test_cll_in_a_hollow_takes_at_most_twice_the_passes_of_a_diffuse_wall(bowshock, density):
    (bowshock.folder / "cup.dat").write_text("0 1\n2 1\n2 -1\n0 -1\n0 -0.9\n1.9 -0.9\n1.9 0.9\n0 0.9\n0 1\n")
    case = {"gas": "N2", "freestream": {**ORBIT, "density": density, "angle_of_attack": 30},
            "geometry": {"shape": "outline", "file": "cup.dat", "scale": 0.5}, "mesh": {"cells": [24, 24]}}
    diffuse, cll = (bowshock.run({**case, "wall": {"temperature": 300, **wall}}) for wall in ({}, CLL))
    assert cll.summary["steps"] <= 2 * diffuse.summary["steps"]


def test_a_transient_restart_with_cll_equals_the_unbroken_run(bowshock):
    case = plates({"temperature": 500, **CLL, **MODES}, {"temperature": 900, **HOT},
                  solver={"mode": "transient", "end_time": 2e-5})
    stopped = bowshock.run(case, set={"solver.max_steps": 3}, status=3)
    assert_same_run(bowshock.run(case, "--restart", output=stopped.folder), bowshock.run(case))
