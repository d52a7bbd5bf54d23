"""Runs the program as a user would, for the tests, the benchmarks and the validation.

BOWSHOCK names the program; the default is build/bowshock. A test gets a Program from a fixture:

    def test_something(bowshock):
        result = bowshock.run(CASE, ranks=2, set={"wall.temperature": 800})
        result.summary["drag"], result.history["time"], result.surface["heat_flux"], result.distribution

A case is YAML text, a dict, or the Path of a file. Tables are dicts of arrays, with NaN for an empty cell.
"""
import csv
import json
import os
import subprocess
from functools import cached_property
from pathlib import Path

import h5py
import numpy as np

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = Path(os.environ.get("BOWSHOCK", ROOT / "build" / "bowshock")).resolve()
ENVIRONMENT = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_odls_base_sigkill_timeout": "0",  # or mpirun lingers after every status but 0
    "OMPI_MCA_mpi_yield_when_idle": "1",
    **os.environ,
}


def read_table(path):
    with open(path, newline="") as file:
        names, *rows = csv.reader(file)
    return {name: np.array([float(row[n] or "nan") for row in rows]) for n, name in enumerate(names)}


def launcher(ranks):
    return ["mpirun", "--oversubscribe", "--bind-to", "none", "-n", str(ranks)] if ranks > 1 else []


class Result:
    """What a command printed, and the files in its output folder, each read when it is first asked for."""

    def __init__(self, folder, done=None):
        self.folder = Path(folder)
        if done:
            self.status, self.stdout, self.stderr = done.returncode, done.stdout, done.stderr

    @cached_property
    def summary(self):
        return json.loads((self.folder / "summary.json").read_text())

    @cached_property
    def history(self):
        return self.table("history.csv")

    @cached_property
    def surface(self):
        return self.table("surface.csv")

    @cached_property
    def profile(self):
        return self.table("profile.csv")

    @cached_property
    def distribution(self):
        """[k][j][i][unknown][node]: the distribution times the node's weight, over the freestream density."""
        return self.checkpoint("distribution")

    @property
    def error(self):
        """The program's one error message."""
        (line,) = [line for line in self.stderr.splitlines() if line.startswith("bowshock: error: ")]
        return line

    def table(self, name):
        return read_table(self.folder / name)

    def checkpoint(self, dataset):
        """Such as "cells/centre", "cells/state", "mesh/nodes" or "velocity/nodes"."""
        with h5py.File(self.folder / "checkpoint.h5") as file:
            return file[dataset][()]

    def field(self, name, snapshot=-1):
        """A field of flow.cgns, such as "Density", as [k][j][i] without the unused directions."""
        with h5py.File(self.folder / "flow.cgns") as file:
            zone = file["Flow/Block"]
            solutions = sorted(key for key in zone if key.startswith("FlowSolution"))
            return zone[solutions[snapshot]][name][" data"][()]

    @property
    def times(self):
        """Of the snapshots in flow.cgns."""
        with h5py.File(self.folder / "flow.cgns") as file:
            return file["Flow/BaseIterativeData/TimeValues/ data"][()]


def load_errors(result, better):
    """How far a run's loads are from a better converged run's. The heat's may cancel, so it is measured
    against the size of the heat flux."""
    force = [[run.summary[key] for key in ("drag", "lift", "side_force")] for run in (result, better)]
    flux, area = abs(better.surface["heat_flux"]), better.surface["area"]
    heat, peak = (abs(result.summary[key] - better.summary[key]) for key in ("heat_load", "peak_heat_flux"))
    return {"force": np.linalg.norm(np.subtract(*force)) / np.linalg.norm(force[1]),
            "heat load": heat / (np.average(flux, weights=area) * better.summary["wetted_area"]),
            "peak heat flux": peak / flux.max()}


class Program:
    def __init__(self, folder):
        self.folder = Path(folder)
        self.count = 0

    def new_name(self, stem):
        self.count += 1
        return self.folder / f"{stem}-{self.count}"

    def write_case(self, case):
        if isinstance(case, Path):
            return case
        path = self.new_name("case").with_suffix(".yaml")
        path.write_text(case if isinstance(case, str) else json.dumps(case))
        return path

    def words(self, command, case, *options, set=None, output=None):
        settings = [f"--set={key}={value if isinstance(value, str) else json.dumps(value)}"
                    for key, value in (set or {}).items()]
        return [command, self.write_case(case), *(["--output", output] if output else []), *settings,
                *options]

    def start(self, *words, ranks=1, **popen):
        return subprocess.Popen([*launcher(ranks), PROGRAM, *map(str, words)], cwd=self.folder,
                                env=ENVIRONMENT,
                                stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.PIPE,
                                text=True, errors="replace", **popen)

    def finish(self, process, status=0, output=None, timeout=300):
        """Waits for a started command, which must give `status` unless that is None."""
        try:
            stdout, stderr = process.communicate(timeout=timeout)
        except subprocess.TimeoutExpired:
            process.terminate()
            raise
        assert status in (None, process.returncode), f"exit {process.returncode}\n{stdout}\n{stderr}"
        return Result(output or self.folder,
                      subprocess.CompletedProcess([], process.returncode, stdout, stderr))

    def call(self, *words, ranks=1, status=0, output=None, timeout=300, **popen):
        return self.finish(self.start(*words, ranks=ranks, **popen), status, output, timeout)

    def run(self, case, *options, ranks=1, set=None, output=None, status=0, command="run", **popen):
        """Into a new folder, unless `output` names one."""
        output = self.folder / output if output else self.new_name("results")
        words = self.words(command, case, *options, set=set, output=output)
        return self.call(*words, ranks=ranks, status=status, output=output, **popen)

    def check(self, case, *options, set=None, status=0):
        return self.call(*self.words("check", case, *options, set=set), status=status)
