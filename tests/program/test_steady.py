"""The implicit solver, against time marching and exact solutions."""
import numpy as np
import pytest
from exact import NITROGEN, STEFAN_BOLTZMANN, free_molecular

BODY = {
    "gas": "N2",
    "freestream": {"density": 2e-6, "temperature": 250, "speed": 2500},
    "geometry": {"shape": "cylinder", "radius": 0.15},
    "wall": {"temperature": 800},
}
VACUUM = {"density": 1e-13, "temperature": 700, "speed": 2000}


@pytest.mark.parametrize(
    "changes",
    [{"model": "bgk"}, {"model": "fokker-planck"}, {"geometry.shape": "sphere"}],
    ids=["bgk", "fokker-planck", "axisymmetric"],
)
def test_same_discrete_solution_as_time_marching(bowshock, changes):
    small = {
        "freestream.speed": 1000,
        "mesh": {"cells": [6, 6], "wall_spacing": 0.02, "upstream_distance": 0.3},
        "velocity_grid.points": [14, 14, 6] if "geometry.shape" in changes else 14,
        **changes,
    }
    solver = {"tolerance": 1e-7, "precision": "double"}
    implicit = bowshock.run(BODY, set={**small, "solver": solver})
    # Fokker-Planck's implicit step is factorised, which leaves an error of second order in the step.
    marched = bowshock.run(BODY, set={**small, "solver": {**solver, "method": "imex", "cfl": 0.25}})
    assert implicit.summary["steps"] < marched.summary["steps"] / 5
    for name in ("pressure", "heat_flux"):
        scale = np.abs(marched.surface[name]).max()
        assert implicit.surface[name] == pytest.approx(marched.surface[name], abs=1e-5 * scale)


def test_dense_flow_converges_in_few_passes_on_any_rank_count(bowshock):
    dense = {"gas": "Ar", "freestream.density": 1e-4, "mesh.cells": [28, 36]}
    one, many = (bowshock.run(BODY, ranks=ranks, set=dense).summary for ranks in (1, 7))
    assert one["converged"] and one["steps"] <= 60 and many["steps"] <= 1.5 * one["steps"]
    assert max(one["balance"].values()) < 1e-4
    assert many["peak_heat_flux"] == pytest.approx(one["peak_heat_flux"], rel=5e-4)


def test_single_precision_gives_the_loads_of_double(bowshock):
    single, double = (
        bowshock.run(BODY, set={"resolution": "coarse", "solver.precision": precision}).summary
        for precision in ("single", "double")
    )
    for name in ("drag", "peak_heat_flux"):
        assert single[name] == pytest.approx(double[name], rel=1e-5)


def test_half_body_equals_whole_body(bowshock):
    half, whole = (
        bowshock.run(BODY, set={"mesh.cells": [24, 20], "freestream.angle_of_attack": angle}).summary
        for angle in (0, 30)
    )
    assert whole["drag"] == pytest.approx(half["drag"], rel=3e-3)
    assert abs(whole["lift"]) < 2e-3 * whole["drag"]
    # The force acts through the centre, one radius behind the nose.
    assert whole["moment_z"] == pytest.approx(0.15 * whole["drag"] * np.sin(np.radians(30)), rel=3e-3)


def write_sphere_stl(path, radius, rings=32):
    polar, azimuth = np.meshgrid(np.linspace(0, np.pi, rings + 1), np.linspace(0, 2 * np.pi, 2 * rings + 1))
    ring = np.sin(polar)
    points = radius * np.stack([np.cos(polar), ring * np.cos(azimuth), ring * np.sin(azimuth)], axis=-1)
    a, b, c, d = points[:-1, :-1], points[1:, :-1], points[1:, 1:], points[:-1, 1:]
    facets = np.zeros(4 * rings**2, [("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])
    facets["corners"] = np.stack([a, b, c, a, c, d], axis=2).reshape(-1, 3, 3)
    path.write_bytes(bytes(80) + np.uint32(len(facets)).tobytes() + facets.tobytes())


def test_a_sphere_has_the_same_loads_around_an_axis_in_3d_and_from_an_stl(bowshock):
    write_sphere_stl(bowshock.folder / "sphere.stl", 0.15)
    sphere = {**BODY, "gas": "Ar", "geometry": {"shape": "sphere", "radius": 0.15}}
    revolved, *solids = (
        bowshock.run(
            sphere, ranks=2, set={"freestream.speed": 1200, "wall.temperature": 400, **changes}
        ).summary
        for changes in (
            {},
            {"freestream.angle_of_attack": 50},
            {"geometry": {"shape": "stl", "file": "sphere.stl"}},
        )
    )
    for solid in solids:
        assert solid["mesh"]["dimensions"] == 3 and abs(solid["lift"]) < 0.005 * solid["drag"]
        for name in ("drag", "heat_load", "peak_heat_flux"):
            print(name, solid[name] / revolved[name] - 1)
            assert solid[name] == pytest.approx(revolved[name], rel=0.015)


def incidence(surface, angle):
    return -surface["normal_x"] * np.cos(np.radians(angle)) - surface["normal_y"] * np.sin(np.radians(angle))


@pytest.mark.parametrize("accommodation", [(1, 1, 1), (0.6, 0.9, 0.2)], ids=["diffuse", "maxwell"])
@pytest.mark.parametrize(
    "geometry, angle, cells",
    [
        ({"shape": "flat-plate", "length": 1}, 35, [24, 12]),
        ({"shape": "cylinder", "radius": 1}, 0, [32, 12]),
        ({"shape": "sphere", "radius": 1}, 0, [32, 12]),
        ({"shape": "sphere", "radius": 1}, 40, [16, 8, 8]),
    ],
    ids=["plate", "cylinder", "sphere", "sphere-3d"],
)
def test_free_molecular_loads(bowshock, geometry, angle, cells, accommodation):
    names = ("accommodation", "accommodation_rotational", "accommodation_vibrational")
    surface = bowshock.run(
        {
            "gas": "N2",
            "freestream": {**VACUUM, "angle_of_attack": angle},
            "geometry": geometry,
            "mesh": {"cells": cells},
            "wall": {"temperature": 1500, **dict(zip(names, accommodation))},
        }
    ).surface
    for name, exact in free_molecular(
        NITROGEN, VACUUM, incidence(surface, angle), 1500, accommodation
    ).items():
        error = np.average(np.abs(surface[name] - exact), weights=surface["area"]) / np.abs(exact).max()
        assert error < 0.005, name


@pytest.mark.parametrize("method", ["implicit", "imex"])
def test_radiating_wall_is_in_equilibrium(bowshock, method):
    surface = bowshock.run(
        BODY,
        set={
            "freestream.density": 2e-5,
            "wall": {"emissivity": 0.8},
            "solver.method": method,
            "mesh": {"cells": [8, 8], "wall_spacing": 0.005} if method == "imex" else {"cells": [28, 24]},
        },
    ).surface
    radiated = 0.8 * STEFAN_BOLTZMANN * surface["temperature"] ** 4
    assert surface["heat_flux"] == pytest.approx(radiated, abs=1e-3 * radiated.max())
    assert surface["temperature"][0] > 1.5 * surface["temperature"][-1]


def test_heat_flux_is_smooth_across_the_axis(bowshock):
    surface = bowshock.run(BODY, set={"geometry.shape": "sphere", "freestream.density": 2e-5}).surface
    squared, heat = surface["arc_length"][:12] ** 2, surface["heat_flux"][:12]
    smooth = np.polyval(np.polyfit(squared[4:], heat[4:], 2), squared[:4])
    assert heat[:4] == pytest.approx(smooth, rel=3e-3)


@pytest.mark.parametrize("model", ["bgk", "fokker-planck", "es-bgk", "es-fokker-planck"])
def test_shock_joins_the_rankine_hugoniot_states(bowshock, model):
    profile = bowshock.run(
        {
            "gas": "N2",
            "model": model,
            "geometry": {"shape": "shock"},
            "resolution": "coarse",
            "freestream": {"density": 1e-4, "temperature": 300, "speed": 3000},
        }
    ).profile
    density, speed, temperature = (profile[name][[0, -1]] for name in ("density", "velocity", "temperature"))
    assert density[1] > 6 * density[0]
    for flux in (
        density * speed,
        density * (speed**2 + NITROGEN.r * temperature),
        NITROGEN.enthalpy(temperature) + speed**2 / 2,
    ):
        assert flux[1] == pytest.approx(flux[0], rel=1e-4)


def test_couette_flow_and_the_mass_between_plates(bowshock):
    """Barichello, Camargo, Rodrigues and Siewert, ZAMP 52 (2001), table 8, at rarefaction parameter 1."""
    summary = bowshock.run(
        {
            "gas": "Ar",
            "model": "bgk",
            "freestream": {"density": 1.25532e-05, "temperature": 273.15},
            "geometry": {"shape": "plates", "gap": 0.01},
            "wall": {
                "low": {"temperature": 273.15, "speed": -5},
                "high": {"temperature": 273.15, "speed": 5},
            },
        }
    ).summary
    free_stress = 1.25532e-05 * 10 * np.sqrt(208.24 * 273.15 / (2 * np.pi))
    assert summary["peak_shear"] == pytest.approx(0.60072919 * free_stress, rel=1e-3)
    assert summary["totals"]["mass"] == pytest.approx(1.25532e-07, rel=1e-9)


def test_wind_tunnel_stream_keeps_a_finite_vibrational_temperature(bowshock):
    cold = {
        "freestream": {"density": 1.7e-5, "temperature": 13, "speed": 1500},
        "geometry.radius": 0.025,
        "wall.temperature": 300,
        "resolution": "coarse",
    }
    for precision in ("single", "double"):
        vibration = bowshock.run(BODY, set={**cold, "solver.precision": precision}).field(
            "TemperatureVibrational"
        )
        assert np.all((vibration > 12.9) & (vibration < 1000))
