"""The transport coefficients, measured from the decay of small waves. Run with -s to see the figures."""
import numpy as np
import pytest
from exact import NITROGEN as GAS

K = 2 * np.pi
PRANDTL = {"bgk": 1, "fokker-planck": 1.5}

# The step over mu / p, then the k mu sqrt(R T) / p and the cells that keep other errors near 0.1%.
SHORT_STEPS = 0.2, 0.01, 192
LONG_STEPS = 4, 0.0004, 384


def wave_rate(bowshock, model, temperature, steps, kind):
    """The decay rate of one kind of wave, over k^2 mu / rho, and its speed."""
    step, knudsen, cells = steps
    sigma, mu = np.sqrt(GAS.r * temperature), GAS.viscosity(temperature)
    relaxation = knudsen / (K * sigma)
    density = mu / (relaxation * sigma**2)
    # The sound that a wave excites has the same phase half a period later. In dense gas it is negligible.
    half_period = np.pi / (K * GAS.sound_speed(temperature))
    span = min(half_period / relaxation, 80 * max(step, 1) if kind == "shear" else 1000)
    eighth = np.ceil(span / 7 / step) * step * relaxation
    interval = 7 * eighth
    result = bowshock.run(
        {
            "gas": {"name": "N2", "z_vib": 5},
            "model": model,
            "freestream": {"density": density, "temperature": temperature},
            "geometry": {"shape": "box", "size": 1},
            "mesh": {"cells": [cells]},
            "initial": {"waves": [{"kind": kind, "amplitude": 1e-6, "periods": [1]}]},
            "velocity_grid": {"points": 12} if kind == "shear" else {"refinement": 1.4},
            "solver": {"mode": "transient", "end_time": 8 * eighth, "time_step": step * relaxation},
            "output": {"snapshots": 8, "entropy_every": 10**6},
        }
    )

    def amplitude(snapshot):
        field = {
            name: np.fft.rfft(result.field(name, snapshot).ravel())[1]
            for name in ("VelocityX", "VelocityY", "Pressure", "Temperature")
        }
        return {
            "shear": field["VelocityY"],
            "temperature": GAS.c_p(temperature) * field["Temperature"] - field["Pressure"] / density,
            "sound": field["VelocityX"] + field["Pressure"] / (density * GAS.sound_speed(temperature)),
        }[kind]

    ratio = amplitude(-8) / amplitude(-1)
    return np.log(abs(ratio)) / (interval * K**2 * mu / density), np.angle(ratio) % (2 * np.pi) / (
        interval * K
    )


@pytest.mark.parametrize("steps", [SHORT_STEPS, LONG_STEPS], ids=["short", "long"])
@pytest.mark.parametrize("temperature", [300, 4000])
@pytest.mark.parametrize("model", ["bgk", "fokker-planck"])
def test_viscosity_prandtl_number_heat_capacity_and_bulk_term(bowshock, model, temperature, steps):
    (viscosity, _), (diffusivity, _), (damping, sound_speed) = (
        wave_rate(bowshock, model, temperature, steps, kind) for kind in ("shear", "temperature", "sound")
    )
    gamma = sound_speed**2 / (GAS.r * temperature)
    alpha = 2 - (2 * damping - (gamma - 1) * diffusivity) / viscosity
    ratios = {
        "mu": viscosity,
        "Pr": viscosity / diffusivity / PRANDTL[model],
        "c_p": GAS.r * gamma / (gamma - 1) / GAS.c_p(temperature),
        "alpha": alpha / (GAS.gamma(temperature) - 1),
    }
    print(model, temperature, steps[0], {name: f"{ratio - 1:+.2%}" for name, ratio in ratios.items()})
    assert ratios == pytest.approx(dict.fromkeys(ratios, 1), rel=0.01)


@pytest.mark.parametrize("model", ["es-bgk", "es-fokker-planck"])
def test_ellipsoidal_models_have_the_gas_viscosity_and_prandtl_number(bowshock, model):
    viscosity, diffusivity = (
        wave_rate(bowshock, model, 4000, LONG_STEPS, kind)[0] for kind in ("shear", "temperature")
    )
    print(model, viscosity, viscosity / diffusivity)
    assert viscosity == pytest.approx(1, rel=0.01)
    assert viscosity / diffusivity == pytest.approx(0.72, rel=0.01)
