"""Invariants and orders of convergence of the time-accurate scheme."""
from pathlib import Path

import numpy as np
import pytest
from harness import ENVIRONMENT
from exact import ARGON, NITROGEN, Gas, shock_tube

MODELS = ["bgk", "fokker-planck", "es-bgk", "es-fokker-planck"]
TOTALS = ["mass", "momentum_x", "momentum_y", "momentum_z", "energy"]

STIRRED_BOX = {
    "gas": "N2",
    "freestream": {"density": 1e-4, "temperature": 2000},
    "geometry": {"shape": "box", "size": [0.02, 0.015]},
    "mesh": {"cells": [12, 8], "distortion": 0.7},
    "initial": {
        "velocity": [300, -200],
        "temperature_vibrational": 800,
        "regions": [{"x": [0.004, 0.011], "y": [0.003, 0.009], "density": 3e-4, "temperature": 3000}],
    },
    "velocity_grid": {"points": 16},
    "solver": {"mode": "transient", "end_time": 5e-6},
}


def sides(kind, letters):
    return {f"{letter}{end}": kind for letter in letters for end in ("min", "max")}


def drift(history, name, scale):
    return np.abs(history[name] - history[name][0]).max() / scale


@pytest.mark.parametrize("model", MODELS)
def test_periodic_box_conserves_everything(bowshock, model):
    history = bowshock.run(STIRRED_BOX, set={"model": model}).history
    assert len(history["step"]) > 30
    mass, energy = history["mass"][0], history["energy"][0]
    for name in TOTALS:
        scale = {"mass": mass, "energy": energy}.get(name, np.sqrt(mass * energy))
        assert drift(history, name, scale) < 1e-12
    assert np.all(np.diff(history["entropy"]) < 0)


@pytest.mark.parametrize("model", MODELS)
def test_closed_box_conserves_mass_and_energy(bowshock, model):
    history = bowshock.run(
        STIRRED_BOX, set={"model": model, "geometry.boundaries": sides("symmetry", "ij")}
    ).history
    assert drift(history, "mass", history["mass"][0]) < 1e-12
    assert drift(history, "energy", history["energy"][0]) < 1e-12


@pytest.mark.parametrize("accommodation", [1, 0.4])
def test_walls_return_all_mass_and_book_all_heat(bowshock, accommodation):
    result = bowshock.run(
        STIRRED_BOX,
        set={
            "geometry.boundaries": sides("wall", "ij"),
            "wall": {"temperature": 1000, "accommodation": accommodation},
        },
    )
    history = result.history
    assert drift(history, "mass", history["mass"][0]) < 1e-12
    lost = history["energy"][0] - history["energy"][-1]
    assert np.trapz(history["heat_load"], history["time"]) == pytest.approx(lost, rel=2e-3)
    assert max(result.summary["balance"].values()) < 1e-12


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("cells", [[9, 7], [6, 5, 4]])
def test_uniform_stream_stays_uniform_on_a_distorted_mesh(bowshock, model, cells):
    result = bowshock.run(
        {
            "gas": "N2",
            "model": model,
            "freestream": {"density": 1e-4, "temperature": 1500, "speed": 900, "angle_of_attack": 25},
            "geometry": {
                "shape": "box",
                "size": [0.01] * len(cells),
                "boundaries": {"imin": "freestream", "imax": "outflow", **sides("freestream", "j")},
            },
            "mesh": {"cells": cells, "distortion": 1},
            "velocity_grid": {"points": 12},
            "solver": {"mode": "transient", "end_time": 1e-6},
        }
    )
    for name, value in {
        "Density": 1e-4,
        "Temperature": 1500,
        "VelocityY": 900 * np.sin(np.radians(25)),
    }.items():
        assert result.field(name) == pytest.approx(value, rel=1e-12)


def test_uniform_stream_stays_uniform_around_an_axis(bowshock, tmp_path):
    x, y = np.meshgrid(np.linspace(0, 1, 9), np.linspace(0, 1, 7))
    x, y = x + 0.05 * np.sin(5 * y), y * (1 + 0.2 * np.sin(4 * x))
    (tmp_path / "pipe.p2d").write_text("1\n9 7\n" + " ".join(map(repr, np.append(x, y).tolist())))
    result = bowshock.run(
        {
            "gas": "N2",
            "freestream": {"density": 1e-6, "temperature": 1500, "speed": 2000},
            "geometry": {
                "shape": "mesh",
                "file": "pipe.p2d",
                "axisymmetric": True,
                "axis": "x",
                "boundaries": {**sides("freestream", "i"), "jmax": "freestream"},
            },
            "wall": {"temperature": 1500},
            "solver": {"mode": "transient", "end_time": 2e-5},
        }
    )
    assert result.summary["steps"] > 10
    assert result.field("Density") == pytest.approx(1e-6, rel=1e-12)
    assert result.field("Temperature") == pytest.approx(1500, rel=1e-12)
    assert np.abs(result.field("VelocityY")).max() < 1e-9


def test_second_order_in_space_on_a_distorted_mesh(bowshock):
    """Without collisions a shear wave fades as exp(-k^2 R T t^2 / 2)."""
    theta, k = ARGON.r * 300, 2 * np.pi * np.sqrt(2)
    errors = []
    for cells in (16, 32, 64):
        result = bowshock.run(
            {
                "gas": "Ar",
                "model": "bgk",
                "freestream": {"density": 1e-16, "temperature": 300},
                "geometry": {"shape": "box", "size": [1, 1]},
                "mesh": {"cells": [cells, cells], "distortion": 0.5},
                "initial": {"waves": [{"kind": "shear", "amplitude": 1e-4, "periods": [1, 1]}]},
                "solver": {"mode": "transient", "end_time": 1 / (k * np.sqrt(theta))},
            }
        )
        phase = 2 * np.pi * result.checkpoint("cells/centre")[0].sum(axis=-1)
        amplitude = 1e-4 * ARGON.sound_speed(300) / np.sqrt(2)
        errors.append(
            np.sqrt(np.mean((result.field("VelocityY") / amplitude - np.exp(-0.5) * np.sin(phase)) ** 2))
        )
    assert np.log2(errors[0] / errors[1]) > 1.9 and np.log2(errors[1] / errors[2]) > 1.9


def order(values):
    coarse, middle, fine = values
    return np.log2(np.linalg.norm(coarse - middle) / np.linalg.norm(middle - fine))


def test_second_order_up_to_a_wall(bowshock):
    heat = [
        bowshock.run(
            {
                "gas": "Ar",
                "model": "bgk",
                "freestream": {"density": 1e-5, "temperature": 400},
                "geometry": {
                    "shape": "box",
                    "size": 0.01,
                    "boundaries": {"imin": "freestream", "imax": "wall"},
                },
                "wall": {"temperature": 200},
                "mesh": {"cells": [cells]},
                "velocity_grid": {"points": 12},
                "solver": {"tolerance": 1e-10},
            }
        ).summary["heat_load"]
        for cells in (32, 64, 128)
    ]
    assert order(heat) > 1.85


@pytest.mark.parametrize("model", MODELS)
def test_second_order_in_time(bowshock, model):
    states = [
        bowshock.run(
            {
                "gas": "N2",
                "model": model,
                "freestream": {"density": 2e-4, "temperature": 3000},
                "geometry": {"shape": "box", "size": 0.02},
                "mesh": {"cells": [16]},
                "initial": {
                    "temperature_vibrational": 2000,
                    "waves": [
                        {"kind": "sound", "amplitude": 0.1, "periods": [1]},
                        {"kind": "shear", "amplitude": 0.2, "periods": [1]},
                    ],
                },
                "velocity_grid": {"points": 16},
                "solver": {"mode": "transient", "end_time": 3.2e-6, "time_step": 3.2e-6 / steps},
            }
        ).distribution[:, :, :, 0]
        for steps in (32, 64, 128)
    ]
    assert order(states) == pytest.approx(2, abs=0.1)


CYLINDER = {
    "gas": "N2",
    "freestream": {"density": 2e-6, "temperature": 300, "speed": 1500},
    "geometry": {"shape": "cylinder", "radius": 0.1},
    "wall": {"temperature": 600},
    "mesh": {"cells": [12, 8]},
    "velocity_grid": {"points": 16},
    "solver": {"mode": "transient", "end_time": 4e-6},
}


@pytest.mark.parametrize(
    "changes",
    [
        {"model": "bgk"},
        {"model": "fokker-planck", "freestream.angle_of_attack": 20},
        {"geometry.shape": "sphere", "wall": {"emissivity": 0.8, "accommodation": 0.7}},
        {
            "geometry.shape": "sphere",
            "freestream.angle_of_attack": 20,
            "mesh.cells": [8, 6, 4],
            "velocity_grid.points": 14,
            "solver.end_time": 2e-6,
        },
    ],
    ids=["planar", "periodic", "axisymmetric", "3d"],
)
def test_same_answer_on_one_to_four_ranks(bowshock, changes):
    one, *others = [bowshock.run(CYLINDER, ranks=ranks, set=changes) for ranks in (1, 2, 3, 4)]
    assert one.summary["steps"] > 5
    peak = one.distribution.max(axis=(0, 1, 2, 4), keepdims=True)
    for other in others:
        assert np.abs((other.distribution - one.distribution) / peak).max() < 1e-10
        for name in ("drag", "heat_load"):
            assert other.summary[name] == pytest.approx(one.summary[name], rel=1e-10)


def supported_instruction_sets():
    """By the kernel's list of the processor's features, not by the program's own test of them."""
    listing = Path("/proc/cpuinfo")
    flags = set(listing.read_text().split()) if listing.exists() else set()
    needs = {"portable": set(), "avx2": {"avx2", "fma"}, "avx512": {"avx2", "fma", "avx512f", "avx512dq"}}
    return [name for name in needs if needs[name] <= flags]


@pytest.mark.parametrize("name, ranks", [("avx-2", 2), ("sse", 1), ("avx512", 1)])
def test_an_instruction_set_that_cannot_be_had_is_refused(bowshock, name, ranks, monkeypatch):
    if name in supported_instruction_sets():
        pytest.skip("this processor has it")
    monkeypatch.setitem(ENVIRONMENT, "BOWSHOCK_SIMD", name)
    error = bowshock.run(CYLINDER, ranks=ranks, status=2).error
    assert "BOWSHOCK_SIMD" in error and name in error


@pytest.mark.parametrize("changes", [{"model": "fokker-planck"}, {"solver": {"mode": "steady"}}])
def test_same_answer_with_each_instruction_set(bowshock, changes, monkeypatch):
    loads = []
    for name in supported_instruction_sets():
        monkeypatch.setitem(ENVIRONMENT, "BOWSHOCK_SIMD", name)
        result = bowshock.run(CYLINDER, set=changes)
        assert result.summary["instruction_set"] == name
        assert f"kernels     {name}\n" in result.stdout
        loads.append(result.summary["heat_load"])
    assert loads == pytest.approx([loads[0]] * len(loads), rel=1e-4 if "solver" in changes else 1e-11)


@pytest.mark.parametrize("model", ["bgk", "fokker-planck"])
def test_shock_tube_follows_euler_at_the_transport_step(bowshock, model):
    def tube(density):
        return bowshock.run(
            {
                "gas": "N2",
                "model": model,
                "freestream": {"density": density / 8, "temperature": 3200},
                "geometry": {"shape": "box", "size": 1, "boundaries": sides("outflow", "i")},
                "mesh": {"cells": [400]},
                "initial": {"regions": [{"x": [0, 0.5], "density": density, "temperature": 4000}]},
                "solver": {"mode": "transient", "end_time": 1.8e-4},
            }
        )

    dense = tube(0.8)
    assert dense.summary["knudsen"] == pytest.approx(1e-6, rel=0.5)
    assert dense.summary["steps"] == tube(8e-4).summary["steps"]
    speeds = (dense.profile["x"] - 0.5) / 1.8e-4
    exact = shock_tube(NITROGEN, (0.8, 4000), (0.1, 3200), speeds)
    frozen = shock_tube(Gas(NITROGEN.r, 0, 0, 0, 2), (0.8, 4000), (0.1, 3200), speeds)
    for name, wanted, without_vibration in zip(("density", "velocity", "temperature"), exact, frozen):
        error = np.mean(np.abs(dense.profile[name] - wanted)) / wanted.max()
        assert error < 0.005
        assert error < np.mean(np.abs(dense.profile[name] - without_vibration)) / wanted.max() / 2
