"""Loads on the walls that keep part of the arriving energy, from the kernels' definitions."""
import math

import numpy as np
from exact import free_molecular

erf = np.vectorize(math.erf)


def mean_distance(offset, width):
    """Of a point from a normal deviate in a plane: pi / 2 times the mean size of its projection on a line."""
    along = offset[:, None] * np.cos((np.arange(64) + 0.5) * math.pi / 128)
    if width == 0:
        return offset
    ratio = along / (width * math.sqrt(2))
    folded = width * math.sqrt(2 / math.pi) * np.exp(-ratio**2) + along * erf(ratio)
    return math.pi / 2 * folded.mean(axis=1)


def wall_loads(gas, stream, sine, wall):
    """As exact.free_molecular, for a case's `wall` with `model: cll` or `accommodation_translational`."""
    def coefficient(name):
        return wall.get(f"accommodation_{name}", 1)

    theta, at_wall = gas.r * stream["temperature"], gas.r * wall["temperature"]
    loads = free_molecular(gas, stream, sine, wall["temperature"],
                           (1, coefficient("rotational"), coefficient("vibrational")))
    step = (stream["speed"] + 7 * math.sqrt(theta)) / 400
    speeds = (np.arange(400) + 0.5) * step
    flux = (stream["density"] * speeds * step / math.sqrt(2 * math.pi * theta)
            * np.exp(-(speeds - stream["speed"] * sine[:, None]) ** 2 / (2 * theta)))
    mass, push = flux.sum(axis=1), flux @ speeds
    normal = flux @ speeds**2 / 2 - mass * at_wall
    tangential = mass * (stream["speed"] ** 2 * (1 - sine**2) / 2 + theta - at_wall)
    if wall.get("model") == "cll":
        a_n, a_t = coefficient("normal"), coefficient("tangential")
        back = flux @ mean_distance(math.sqrt(1 - a_n) * speeds, math.sqrt(a_n * at_wall))
        return {**loads, "pressure": push + back, "shear": (1 - math.sqrt(1 - a_t)) * loads["shear"],
                "heat_flux_translational": a_n * normal + a_t * tangential}
    a = coefficient("translational")
    energy = 2 * mass * at_wall + (1 - a) * (normal + tangential)
    return {**loads, "pressure": push + np.sqrt(math.pi * mass * np.maximum(energy, 0) / 4),
            "heat_flux_translational": a * (normal + tangential)}


def couette_shear(delta, a_n, a_t):
    """Of the linearised BGK equation between CLL plates, over density, relative speed and sqrt(2 R T).

    The whole kernel acts on 64 discrete ordinates, and the solution is a sum of their exponential modes.
    """
    nodes, weights = np.polynomial.legendre.leggauss(64)
    c, dc = 5 * ((nodes + 1) / 2) ** 2, 5 * (nodes + 1) / 2 * weights
    kept = math.sqrt(1 - a_n) * c[:, None]
    kernel = c * dc * np.exp(-(c**2 + kept**2) / a_n) * np.i0(2 * kept * c / a_n)
    kernel /= kernel.sum(axis=1, keepdims=True)
    speeds, mass = np.r_[c, -c], np.tile(dc * np.exp(-c**2), 2)
    mass /= mass.sum()
    rates, modes = np.linalg.eig((mass - np.eye(len(speeds))) / speeds[:, None])
    decaying = np.argsort(rates.real)[:len(c) - 1]
    rates, modes = rates[decaying].real, modes[:, decaying].real
    odd = np.c_[modes - np.roll(modes, len(c), axis=0) * np.exp(rates * delta), -delta / 2 - speeds]
    leaving, arriving = np.split(odd, 2)
    slip = math.sqrt(1 - a_t)
    amplitudes = np.linalg.solve(leaving - slip * kernel @ arriving, np.full(len(c), (1 - slip) / 2))
    return abs((mass * speeds) @ odd @ amplitudes)
