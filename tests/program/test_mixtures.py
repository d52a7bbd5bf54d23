"""Mixtures and their chemistry, against exact facts. Run with -s to see the figures."""
import exact_air as air
import numpy as np
import pytest
from exact import ARGON, NITROGEN, STEFAN_BOLTZMANN, Gas

K = 2 * np.pi
MODELS = ["es-bgk", "bgk"]
AIR = {"N2": 0.79, "O2": 0.21}
NO_ENTROPY = {"entropy_every": 10**6}


def species(name, gas, **more):
    viscosity = {"reference": gas.mu_ref, "temperature": 273.15, "exponent": gas.omega}
    return {"name": name, "gas_constant": gas.r, "viscosity": viscosity, "rotational_dof": gas.rotational_dof,
            "vibrational_temperature": gas.t0, **more}


def fractions(result, snapshot=-1):
    """[species][cell], of five-species air."""
    return np.array([result.field(f"MassFraction{name}", snapshot).ravel() for name in air.NAMES])


TWINS = {"species": [species(name, NITROGEN, prandtl=0.72) for name in ("A", "B")]}
SHOCK_TUBE = {
    "freestream": {"density": 1e-5, "temperature": 2000},
    "geometry": {"shape": "box", "size": 1},
    "mesh": {"cells": [32]},
    "initial": {"regions": [{"x": [0, 0.5], "density": 3e-5, "temperature": 4000}]},
    "solver": {"mode": "transient", "end_time": 1e-4},
    "output": NO_ENTROPY,
}
CYLINDER = {
    "freestream": {"density": 1e-6, "temperature": 300, "speed": 1500},
    "geometry": {"shape": "cylinder", "radius": 0.1},
    "mesh": {"cells": [8, 6]},
    "wall": {"temperature": 600, "accommodation": 0.8, "accommodation_rotational": 0.5,
             "accommodation_vibrational": 0.9},
    "solver": {"mode": "transient", "end_time": 2e-6},
    "output": NO_ENTROPY,
}


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("changes", [
    SHOCK_TUBE,
    CYLINDER,
    {**CYLINDER, "geometry": {"shape": "sphere", "radius": 0.1}},
    {**CYLINDER, "mesh": {"kind": "cut-cell", "cells": [12, 8]}},
], ids=["tube", "planar", "axisymmetric", "cut-cell"])
def test_identical_species_behave_as_one_gas(bowshock, model, changes):
    one = bowshock.run({**changes, "gas": "N2", "model": model})
    stream = {**changes["freestream"], "composition": {"A": 0.3, "B": 0.7}}
    two = bowshock.run({**changes, "gas": TWINS, "model": model, "freestream": stream})
    # A pure gas fits BGK's Maxwellian by its energy alone, which differs by the quadrature's error.
    tolerance = 1e-7 if model == "es-bgk" else 1e-3
    for name in ("Density", "Temperature", "Pressure"):
        assert two.field(name) == pytest.approx(one.field(name), rel=tolerance)
    assert two.field("MassFractionA")[one.field("Density") > 0] == pytest.approx(0.3, rel=1e-9)


LIGHT = Gas(4 * ARGON.r, 0, 1.9e-5, ARGON.omega, 0)
PAIR, PAIR_MOLES, PAIR_TEMPERATURE = (LIGHT, ARGON), np.array([0.4, 0.6]), 500


def wilke(values):
    mu = [gas.viscosity(PAIR_TEMPERATURE) for gas in PAIR]
    phi = [[(1 + (mu[i] / mu[j]) ** 0.5 * (PAIR[i].r / PAIR[j].r) ** 0.25) ** 2
            / np.sqrt(8 * (1 + PAIR[j].r / PAIR[i].r)) for j in (0, 1)] for i in (0, 1)]
    return np.sum(PAIR_MOLES * values / (np.array(phi) @ PAIR_MOLES))


def binary_diffusion(number_density):
    """Of variable hard spheres, in the first Chapman-Enskog approximation."""
    omega, t = ARGON.omega, PAIR_TEMPERATURE
    diameters = [np.sqrt(15 * air.BOLTZMANN * np.sqrt(t / (np.pi * gas.r))
                         / (2 * (5 - 2 * omega) * (7 - 2 * omega) * gas.viscosity(t))) for gas in PAIR]
    speed = np.sqrt(2 * (LIGHT.r + ARGON.r) * t / np.pi)
    return 3 * speed / (4 * (5 - 2 * omega) * number_density * np.mean(diameters) ** 2)


@pytest.mark.parametrize("model, kind", [("es-bgk", "composition"), ("es-bgk", "shear"),
                                         ("es-bgk", "temperature"), ("bgk", "composition")])
def test_waves_decay_at_the_mixtures_transport_coefficients(bowshock, model, kind):
    t = PAIR_TEMPERATURE
    r = 1 / (PAIR_MOLES @ [1 / gas.r for gas in PAIR])
    viscosities = np.array([gas.viscosity(t) for gas in PAIR])
    mu, kappa = wilke(viscosities), wilke(viscosities * [15 / 4 * gas.r for gas in PAIR])
    relaxation = 0.01 / (K * np.sqrt(r * t))  # mu / p
    density = mu / (relaxation * r * t)
    # A whole period of the sound that a wave excites lies between the two snapshots that are compared.
    interval = 1 / np.sqrt(5 / 3 * r * t)
    result = bowshock.run({
        "gas": {"species": [species("light", LIGHT), species("heavy", ARGON)]},
        "model": model,
        "freestream": {"density": density, "temperature": t, "composition": {"light": 0.4, "heavy": 0.6}},
        "geometry": {"shape": "box", "size": 1},
        "mesh": {"cells": [80]},
        "initial": {"waves": [{"kind": kind, "amplitude": 1e-4}]},
        "solver": {"mode": "transient", "end_time": 1.25 * interval},
        "output": {"snapshots": 5, **NO_ENTROPY},
    })
    name, expected = {
        "composition": ("MassFractionlight", binary_diffusion(density * r / air.BOLTZMANN)),
        "shear": ("VelocityY", mu / density),
        "temperature": ("Temperature", kappa / (density * 2.5 * r)),
    }[kind]
    early, late = (abs(np.fft.rfft(result.field(name, snapshot).ravel())[1]) for snapshot in (-5, -1))
    measured = np.log(early / late) / (interval * K**2)
    print(model, kind, f"{measured / expected - 1:+.2%}")
    assert measured == pytest.approx(expected, rel=0.01)


def heat_bath(density, temperature, end_time, steps, composition=AIR, **changes):
    return {
        "gas": "air5",
        "freestream": {"density": density, "temperature": temperature, "composition": composition},
        "geometry": {"shape": "box", "size": 1e12},
        "solver": {"mode": "transient", "end_time": end_time, "time_step": end_time / steps},
        "output": NO_ENTROPY,
        **changes,
    }


def test_a_heat_bath_follows_its_rate_equations_to_second_order(bowshock):
    density, start, end_time = 1e-2, 9000, 1e-6
    y = air.mass_fractions(AIR)
    total = air.energy(y, start)

    def slope(y):
        t = start
        for _ in range(5):
            t += (total - air.energy(y, t)) / (air.energy(y, t + 1) - air.energy(y, t))
        return air.sources(density * y, t) / density

    step = end_time / 400
    for _ in range(400):
        first = slope(y)
        second = slope(y + step / 2 * first)
        third = slope(y + step / 2 * second)
        y = y + step / 6 * (first + 2 * second + 2 * third + slope(y + step * third))
    assert y[4] > 0.1
    runs = [bowshock.run(heat_bath(density, start, end_time, steps, model="bgk")) for steps in (50, 100)]
    errors = [np.abs(fractions(run)[:, 0] - y).max() for run in runs]
    print(errors)
    assert errors[1] < 2e-5
    assert errors[0] / errors[1] == pytest.approx(4, rel=0.2)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("start, composition", [(14000, AIR), (1000, {"N2": 0.6, "N": 0.15, "O": 0.25})],
                         ids=["dissociating", "recombining"])
def test_a_closed_box_ends_in_equilibrium_with_steps_of_any_length(bowshock, model, start, composition):
    density, y = 0.1, air.mass_fractions(composition)
    result = bowshock.run(heat_bath(density, start, 1, 40, composition, model=model))
    temperature, expected = air.closed_box(y, density, air.energy(y, start))
    assert fractions(result)[:, 0] == pytest.approx(expected, rel=1e-6)
    assert result.field("Temperature") == pytest.approx(temperature, rel=1e-7)


def totals(result, snapshot):
    """Each element's atoms, the momentum, and the energy with that of formation, over a 1D mesh."""
    density, velocity = (result.field(name, snapshot).ravel() for name in ("Density", "VelocityX"))
    mass = density * np.diff(result.checkpoint("mesh/nodes").reshape(-1, 3)[:, 0])
    translational, rotational, vibrational = (result.field(f"Temperature{mode}", snapshot).reshape(-1, 1)
                                              for mode in ("Translational", "Rotational", "Vibrational"))
    y = fractions(result, snapshot).T
    energies = air.R * (1.5 * translational + air.IS_MOLECULE * rotational) + air.FORMATION
    energy = (y * (energies + air.vibrational_energies(vibrational))).sum(axis=1) + velocity**2 / 2
    return np.array([*(air.ATOMS @ (mass @ y / air.MASS)), mass @ velocity, mass @ energy])


@pytest.mark.parametrize("model", MODELS)
def test_a_reacting_flow_conserves_elements_momentum_and_energy(bowshock, model):
    hot = {"x": [0, 0.4], "temperature": 15000, "velocity": [1000, 0, 0],
           "composition": {"N2": 0.9, "O": 0.1}}
    result = bowshock.run({
        **SHOCK_TUBE, "gas": "air5", "model": model,
        "freestream": {"density": 1e-4, "temperature": 4000, "composition": AIR},
        "initial": {"regions": [hot]},
        "output": {"snapshots": 1, "entropy_every": 10},
    })
    assert fractions(result)[3].max() > 0.01
    assert fractions(result).min() >= 0
    assert totals(result, -1) == pytest.approx(totals(result, 0), rel=1e-11)
    entropy = result.history["entropy"]
    assert np.all(np.diff(entropy[np.isfinite(entropy)]) < 0)


def test_far_behind_a_shock_is_the_equilibrium_rankine_hugoniot_state(bowshock):
    density, temperature, speed = 0.1, 300, 7000
    result = bowshock.run({
        "gas": "air5",
        "freestream": {"density": density, "temperature": temperature, "speed": speed, "composition": AIR},
        "geometry": {"shape": "shock"},
    })
    behind, hot, y = air.behind_shock(air.mass_fractions(AIR), density, temperature, speed)
    far = -10  # the boundary itself is given that state
    assert result.field("Density").ravel()[far] == pytest.approx(behind, rel=2e-3)
    assert result.field("Temperature").ravel()[far] == pytest.approx(hot, rel=2e-3)
    assert fractions(result)[:, far] == pytest.approx(y, abs=1e-3)


@pytest.mark.parametrize("wall", [
    {"temperature": 400},
    {"temperature": 400, "accommodation": 0.7, "accommodation_rotational": 0.2},
    {"emissivity": 0.8},
], ids=["diffuse", "maxwell", "radiating"])
def test_a_catalytic_wall_takes_the_energy_of_the_atoms_that_it_recombines(bowshock, wall):
    density, speed, catalysis = 1e-9, 3000, 0.6
    result = bowshock.run({
        "gas": {"name": "air5", "reactions": "none"},
        "freestream": {"density": density, "temperature": 1000, "speed": speed, "composition": {"O": 1}},
        "geometry": {"shape": "cylinder", "radius": 0.01},
        "mesh": {"cells": [24, 12]},
        "wall": {**wall, "catalysis": catalysis},
    })
    surface = result.surface
    nose = np.argmin(surface["x"])
    assert surface["heat_flux_chemical"][nose] == pytest.approx(
        catalysis * density * speed * air.FORMATION[4], rel=0.01)
    if "emissivity" in wall:
        radiated = wall["emissivity"] * STEFAN_BOLTZMANN * surface["temperature"][nose] ** 4
        assert surface["heat_flux"][nose] == pytest.approx(radiated, rel=1e-3)


@pytest.mark.parametrize("rotational, vibrational", [(0.2, 0.9), (1, 0.3)])
def test_catalytic_plates_keep_the_elements_and_take_what_the_gas_loses(bowshock, rotational, vibrational):
    wall = {"temperature": 2000, "accommodation": 0.6, "catalysis": {"N": 0.1, "O": 0.5},
            "accommodation_rotational": rotational, "accommodation_vibrational": vibrational}
    result = bowshock.run({
        "gas": {"name": "air5", "reactions": "none"},
        "freestream": {"density": 1e-6, "temperature": 5000, "composition": {"N2": 0.7, "N": 0.1, "O": 0.2}},
        "geometry": {"shape": "plates", "gap": 0.1},
        "mesh": {"cells": [16]},
        "wall": {"low": wall, "high": wall},
        "solver": {"mode": "transient", "end_time": 5e-6},
        "output": {"snapshots": 1, **NO_ENTROPY},
    })
    start, end = totals(result, 0), totals(result, -1)
    heat = np.trapz(result.history["heat_load"], result.history["time"])
    assert end[:2] == pytest.approx(start[:2], rel=1e-11)
    assert start[3] - end[3] == pytest.approx(heat, rel=1e-3)


@pytest.mark.parametrize("changes, words", [
    ({"model": "fokker-planck"}, "fokker-planck does not run with a mixture"),
    ({"model": "es-fokker-planck"}, "es-fokker-planck does not run with a mixture"),
    ({"model": "bgk", "energy": "levels"}, "levels does not run with a mixture"),
    ({"wall": {"temperature": 300, "accommodation": 0.5, "catalysis": 0.6}}, "cannot recombine"),
    ({**SHOCK_TUBE, "gas": "N2", "wall": None,
      "initial": {"waves": [{"kind": "composition", "amplitude": 0.1}]}}, "needs a mixture"),
])
def test_what_does_not_run_with_a_mixture_is_refused(bowshock, changes, words):
    case = {key: value for key, value in {**CYLINDER, "gas": "air5", **changes}.items() if value}
    assert words in bowshock.check(case, status=2).error
