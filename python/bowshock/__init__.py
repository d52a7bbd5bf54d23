"""Bowshock: drag, lift and heating in rarefied hypersonic flow. SI units and degrees throughout.

    result = bowshock.run("capsule.yaml", set={"freestream.altitude": 95e3})
    result.summary["drag"], result.surface["heat_flux"]
    bowshock.load("results/capsule")

`load` and `plot` are plain Python. The compiled solver, and MPI, are loaded when the first case is.
"""
from .case import Case, check, run, sweep
from .errors import BadInput, Error, Failed, RunWarning, Stopped
from .plot import plot
from .results import Result, Sweep, Table, load, load_sweep
from .version import __version__

__all__ = ["BadInput", "Case", "Error", "Failed", "Result", "RunWarning", "Stopped", "Sweep", "Table",
           "__version__", "check", "load", "load_sweep", "plot", "run", "sweep"]
