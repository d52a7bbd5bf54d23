"""Processor time against SPARTA's, for the same cases. Both run as one process, one after the other.

SPARTA's time is that to its steady state, plus its sampling scaled to a standard error of 1%, which the
spread of its ten block averages gives: on the nose heat flux, or in 3D on the noisiest load. For a
heating map it is scaled to 2% in the heat flux of the faces that the stream meets.
"""
import os
import re
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from harness import ENVIRONMENT, ROOT, Program

CASES = ["dsmc-argon-m10-kn0p05", "vehicle-capsule-m26", "air-reacting",
         "vehicle-capsule-3d", "body-satellite"]
ANGLES_3D = {"vehicle-capsule-3d": np.radians(25), "body-satellite": np.radians(20)}  # of attack
LOAD_NOISE, MAP_NOISE = 0.01, 0.02


@dataclass
class Sampled:
    """A run of SPARTA. Its errors are relative standard errors."""
    settling: float
    sampling: float
    loads: dict[str, tuple[float, float]]  # each with its error
    noise: float  # of the load that is judged
    map_noise: float  # of the windward faces' heat flux, in 3D

    def seconds_for(self, noise: float, wanted: float) -> float:
        return self.settling + self.sampling * (noise / wanted) ** 2


def children_seconds() -> float:
    return sum(os.times()[2:4])


def read_elements(path: Path) -> np.ndarray:
    """The corners of each line or triangle, as [element][corner][component]."""
    sections = re.split(r"^(?:Points|Lines|Triangles)\s*$", path.read_text(), flags=re.M)[1:]
    points, elements = (np.loadtxt(section.strip().splitlines())[:, 1:] for section in sections)
    return points[elements.astype(int) - 1]


def read_block(dump: Path) -> np.ndarray:
    """f_x, f_y and the heat flux, as [column][element]."""
    rows = np.loadtxt(dump, skiprows=9)
    return rows[np.argsort(rows[:, 0])][:, [1, 2, 6]].T


def block_loads(name: str, corners: np.ndarray, block: np.ndarray) -> dict[str, float]:
    force_x, force_y, heat_flux = block
    centre = corners.mean(axis=1)
    if name in ANGLES_3D:
        angle = ANGLES_3D[name]
        return {
            "drag": force_x.sum() * np.cos(angle) + force_y.sum() * np.sin(angle),
            "lift": force_y.sum() * np.cos(angle) - force_x.sum() * np.sin(angle),
            "moment_z": (centre[:, 0] * force_y - centre[:, 1] * force_x).sum(),
        }
    revolved = name.startswith("vehicle")
    area = np.linalg.norm(corners[:, 1] - corners[:, 0], axis=1) * (centre[:, 1] if revolved else 1)
    nose = is_nose(centre[:, 0], centre[:, 1])
    return {
        "drag": force_x.sum() * (1 if revolved else 2),
        "nose heat flux": np.average(heat_flux[nose], weights=area[nose]),
    }


def is_nose(x: np.ndarray, y: np.ndarray) -> np.ndarray:
    """The front, out to a tenth of the body's radius."""
    return (x < x.mean()) & (y < 0.1 * y.max())


def relative_error(blocks: np.ndarray) -> np.ndarray:
    return blocks.std(axis=0, ddof=1) / np.sqrt(len(blocks)) / abs(blocks.mean(axis=0))


def windward_noise(angle: float, corners: np.ndarray, heat_fluxes: np.ndarray) -> float:
    """The median by area over the faces that look upstream, so that slivers and shadows do not decide it."""
    outward = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    windward = (outward @ [np.cos(angle), np.sin(angle), 0] < 0) & (heat_fluxes.mean(axis=0) > 0)
    errors, areas = relative_error(heat_fluxes[:, windward]), np.linalg.norm(outward[windward], axis=1)
    order = np.argsort(errors)
    return errors[order][np.searchsorted(np.cumsum(areas[order]), areas.sum() / 2)]


def read_sparta(name: str, folder: Path, log: str, seconds: float) -> Sampled:
    corners = read_elements(folder / "body.surf")
    blocks = np.array([read_block(dump) for dump in folder.glob("surf.*") if dump.suffix != ".0"])
    samples = [block_loads(name, corners, block) for block in blocks]
    series = {load: np.array([sample[load] for sample in samples]) for load in samples[0]}
    loads = {load: (values.mean(), float(relative_error(values))) for load, values in series.items()}
    loops = [float(time) for time in re.findall(r"Loop time of (\S+)", log)]
    sampling = seconds * loops[-1] / sum(loops)
    if name not in ANGLES_3D:
        return Sampled(seconds - sampling, sampling, loads, loads["nose heat flux"][1], np.nan)
    # SPARTA holds the whole body, and Bowshock half.
    return Sampled((seconds - sampling) / 2, sampling / 2, loads, max(error for _, error in loads.values()),
                   windward_noise(ANGLES_3D[name], corners, blocks[:, 2]))


def run_sparta(sparta: str, name: str) -> Sampled:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(shutil.copytree(Path(__file__).parent / "dsmc" / name, Path(scratch) / name))
        start = children_seconds()
        log = subprocess.run(
            [sparta, "-in", "in.case"],
            cwd=folder,
            env=ENVIRONMENT,
            check=True,
            stdout=subprocess.PIPE,
            text=True,
        ).stdout
        return read_sparta(name, folder, log, children_seconds() - start)


def run_bowshock(name: str) -> tuple[float, dict[str, float]]:
    with tempfile.TemporaryDirectory() as scratch:
        start = children_seconds()
        result = Program(scratch).run(ROOT / "inputs" / "validation" / f"{name}.yaml")
        seconds, surface = children_seconds() - start, result.surface
        nose = is_nose(surface["x"], surface["y"])
        return seconds, {
            **result.summary,
            "nose heat flux": np.average(surface["heat_flux"][nose], weights=surface["area"][nose]),
        }


def main() -> None:
    print(
        "\n| case | SPARTA to 1%, s | Bowshock, s | ratio | heating map to 2%: s, ratio | SPARTA's results "
        "| Bowshock's |\n" + "|---" * 7 + "|"
    )
    for name in sys.argv[2:] or CASES:
        theirs = run_sparta(sys.argv[1], name)
        # The median of three, since a run is over before the machine's noise averages out.
        seconds, ours = sorted((run_bowshock(name) for _ in range(3)), key=lambda run: run[0])[1]
        needed = theirs.seconds_for(theirs.noise, LOAD_NOISE)
        for_map = theirs.seconds_for(theirs.map_noise, MAP_NOISE)
        print(
            f"| `{name}` | {needed:.0f} | {seconds:.2f} | {needed / seconds:.1f} |",
            f"{for_map:.0f}, {for_map / seconds:.0f} |" if name in ANGLES_3D else "|",
            ", ".join(f"{load} {mean:.4g} ± {error:.1%}" for load, (mean, error) in theirs.loads.items()),
            "|",
            ", ".join(f"{ours[load]:.4g}" for load in theirs.loads),
            "|",
            flush=True,
        )


if __name__ == "__main__":
    main()
