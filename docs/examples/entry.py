"""A light, hollow sphere enters the atmosphere. SciPy integrates its flight, with Bowshock's drag.

    python3 entry.py [KEY=VALUE]...        # changes to the case, as for --set; also under mpirun

An integrator asks for the drag hundreds of times, so the flow is solved at a few altitudes and interpolated.
The speeds at those altitudes depend on the drag in turn; a second pass finds them well enough."""
import os
import sys
from typing import Any, Callable

import numpy as np
from scipy.integrate import solve_ivp
from scipy.interpolate import PchipInterpolator

import bowshock

CASE = {"gas": "air", "geometry": {"shape": "sphere", "radius": 0.1}, "wall": {"emissivity": 0.85},
        "resolution": "coarse"}
MASS, GRAVITY, EARTH_RADIUS = 0.01, 9.5, 6.371e6
ALTITUDES = np.array([140e3, 130e3, 120e3, 110e3])
ENTRY_SPEED, ENTRY_DIVE = 7500, np.radians(3)


def fly(drag: Callable[[float, float], float]) -> Any:
    """The time, the speed and the angle below the horizon at each of ALTITUDES."""
    def slopes(altitude: float, state: Any) -> Any:
        _, speed, dive = state
        rates = [1, GRAVITY * np.sin(dive) - drag(altitude, speed) / MASS,
                 (GRAVITY / speed - speed / (EARTH_RADIUS + altitude)) * np.cos(dive)]
        return np.array(rates) / (-speed * np.sin(dive))

    return solve_ivp(slopes, ALTITUDES[[0, -1]], [0, ENTRY_SPEED, ENTRY_DIVE], t_eval=ALTITUDES, rtol=1e-8).y


def solve_flows(case: bowshock.Case, speeds: Any) -> list[dict[str, Any]]:
    summaries = []
    for altitude, speed in zip(ALTITUDES, speeds):
        case.set({"freestream.altitude": altitude, "freestream.speed": speed})
        summaries.append(case.run(warm_start=True).summary)
    return summaries


def drag_law(summaries: list[dict[str, Any]], speeds: Any) -> Callable[[float, float], float]:
    """Drag over the squared speed goes nearly as the density, so its logarithm is smooth in altitude."""
    logarithms = np.log([summary["drag"] for summary in summaries] / speeds ** 2)
    curve = PchipInterpolator(ALTITUDES[::-1], logarithms[::-1])
    return lambda altitude, speed: float(np.exp(curve(altitude)) * speed ** 2)


def main() -> None:
    times, speeds, _ = fly(lambda altitude, speed: 0)
    with bowshock.Case(CASE, set=dict(word.split("=", 1) for word in sys.argv[1:])) as case:
        for _ in range(2):
            times, speeds, _ = fly(drag_law(solve_flows(case, speeds), speeds))
        summaries = solve_flows(case, speeds)
    if os.environ.get("OMPI_COMM_WORLD_RANK", os.environ.get("PMI_RANK", "0")) == "0":
        print("time,altitude,speed,drag,peak_heat_flux")
        for time, altitude, speed, summary in zip(times, ALTITUDES, speeds, summaries):
            row = [time, altitude, speed, summary["drag"], summary["peak_heat_flux"]]
            print(",".join(f"{value:.6g}" for value in row))


if __name__ == "__main__":
    main()
