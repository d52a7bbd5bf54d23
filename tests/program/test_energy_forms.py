"""The three ways to hold the internal energy describe the same gas."""
import numpy as np
import pytest
from exact import NITROGEN, bisect

PLATES = {
    "gas": "N2",
    "freestream": {"density": 1e-4, "temperature": 2000},
    "geometry": {"shape": "plates", "gap": 0.005},
    "wall": {"low": {"temperature": 1000, "speed": -500}, "high": {"temperature": 3000, "speed": 500}},
    "mesh": {"cells": [16]},
    "velocity_grid": {"points": 14},
    "solver": {"tolerance": 1e-10, "limiter": "none"},
}
RELAXATION = {
    "gas": "N2",
    "freestream": {"density": 1e-4, "temperature": 300},
    "geometry": {"shape": "box", "size": 1e-3},
    "mesh": {"cells": [2]},
    "initial": {
        "temperature_translational": 6000,
        "temperature_rotational": 1000,
        "temperature_vibrational": 500,
    },
    "solver": {"mode": "transient", "end_time": 2e-6},
}
FORMS = [("bgk", "rotation"), ("bgk", "levels"), ("fokker-planck", "rotation")]


def difference(first, second):
    names = [
        "density",
        "temperature_translational",
        "temperature_rotational",
        "temperature_vibrational",
        "heat_flux_x",
    ]
    return max(
        np.abs(first.profile[name] - second.profile[name]).max() / np.abs(first.profile[name]).max()
        for name in names
    )


@pytest.mark.parametrize("model, form", FORMS)
def test_reduction_is_exact(bowshock, model, form):
    """A limiter acts on each unknown by itself and so does not commute with the sums; it is switched off."""
    reduced = bowshock.run(PLATES, set={"model": model})
    errors = [
        difference(
            reduced,
            bowshock.run(
                PLATES, set={"model": model, "energy": form, "velocity_grid.rotation_points": points}
            ),
        )
        for points in (5, 8, 16)
    ]
    print(model, form, errors)
    assert errors[0] > 3 * errors[1] > 9 * errors[2]
    assert errors[2] < 3e-5


@pytest.mark.parametrize("model, form", [("bgk", "reduced"), ("fokker-planck", "reduced"), *FORMS])
def test_uniform_gas_relaxes_at_p_over_mu(bowshock, model, form):
    history = bowshock.run(RELAXATION, set={"model": model, "energy": form}).history
    gas = NITROGEN
    energy = gas.r * (1.5 * 6000 + 1000) + gas.vibrational_energy(500)
    final = bisect(lambda t: gas.energy(t) - energy, 300, 6000)
    left = np.exp(-history["time"] * 1e-4 * gas.r * final / gas.viscosity(final))
    assert history["temperature_translational"] == pytest.approx(final + (6000 - final) * left, rel=2e-3)
    assert history["temperature_rotational"] == pytest.approx(final + (1000 - final) * left, rel=2e-3)
    assert gas.vibrational_energy(history["temperature_vibrational"]) == pytest.approx(
        gas.vibrational_energy(final) * (1 - left) + gas.vibrational_energy(500) * left, rel=2e-3
    )
    assert np.all(np.diff(history["entropy"]) < 0)


@pytest.mark.parametrize(
    "changes, words",
    [
        ({"model": "es-bgk", "energy": "rotation"}, "es-bgk does not run with energy: rotation"),
        ({"model": "fokker-planck", "energy": "levels"}, "fokker-planck does not run with energy: levels"),
        ({"model": "bgk", "energy": "levels", "gas": "Ar"}, "needs a diatomic gas"),
        ({"model": "es-fokker-planck", "energy": "rotation"}, "es-fokker-planck does not run with energy"),
    ],
)
def test_unsupported_combinations_are_refused_by_name(bowshock, changes, words):
    assert words in bowshock.check({**PLATES, **changes}, status=2).error
