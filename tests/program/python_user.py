"""Scripts that use the Python package, for test_python.py. Each runs in a process of its own, since it starts
MPI: `python3 python_user.py FUNCTION`."""
import json
import os
import signal
import sys
import threading
import time
import warnings
from pathlib import Path

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal

import bowshock
from small_cases import CYLINDER, TILTED_SPHERE, TUBE

TINY = {**CYLINDER, "mesh": {"cells": [12, 8]}}
ENDLESS = {**TUBE, "solver": {"mode": "transient", "end_time": 1}}
TABLES = ["history", "surface", "wall_pieces", "profile", "probes"]


def raised(kind, function, *arguments, **options):
    try:
        function(*arguments, **options)
    except kind as error:
        return error
    raise AssertionError(f"no {kind.__name__}")


def assert_same(result, other):
    assert result.summary["drag"] == other.summary["drag"] and result.summary["case"] == other.summary["case"]
    assert_array_equal(result.nodes, other.nodes)
    for name in [*TABLES, "fields"]:
        mine, theirs = getattr(result, name), getattr(other, name)
        assert sorted(mine) == sorted(theirs), name
        for column in mine:
            assert_array_equal(mine[column], theirs[column], f"{name} {column}")


def memory_holds_what_files_do():
    cut = {**CYLINDER, "mesh": {"kind": "cut-cell", "cells": [16, 8]}}
    mixture = {**TUBE, "gas": {"species": ["N2", "NO"]}}
    changes = [{"output.probes": np.array([[-0.05, 0]])}, {},
               {"freestream.composition": {"N2": 0.5, "NO": np.float32(0.5)}, "solver.end_time": 1e-6}]
    for number, (case, change) in enumerate(zip([TINY, cut, mixture], changes)):
        kept = bowshock.run(case, set=change)
        assert not Path(f"run-{number}").exists() and kept.finished
        assert kept.history["step"][-1] == kept.summary["steps"]
        assert_same(kept, bowshock.run(case, set=change, output=f"run-{number}"))
        assert_same(kept, bowshock.load(f"run-{number}"))
    assert_allclose(kept.fields["mass_fraction_NO"], kept.profile["mass_fraction_NO"])
    assert_allclose(kept.fields["x"], kept.profile["x"])
    saved = bowshock.load("run-2")
    assert list(saved.times) == [0, 1e-6]
    assert_allclose(saved.snapshot(0)["density"].max(), 4e-4, rtol=1e-6)


def changes_errors_and_sweeps():
    Path("case.yaml").write_text(json.dumps(TINY))
    refusal = raised(bowshock.BadInput, bowshock.run, "case.yaml", set={"wall.temprature": 800})
    print(refusal)
    for bad in [3, "missing.yaml", "a\0b", {**TINY, "gas": object()}, {**TINY, "resolution": np.nan}]:
        raised(bowshock.BadInput, bowshock.run, bad)
    raised(bowshock.BadInput, bowshock.run, TINY, output=3)
    raised(bowshock.BadInput, bowshock.check, TINY, ranks=2 ** 32 + 1)
    assert "Mach 4" in bowshock.check(Path("case.yaml"))
    stop = raised(bowshock.Stopped, bowshock.run, TINY, set={"solver.max_steps": 2}, output="run")
    assert not stop.result.finished and stop.result.summary["steps"] == 2
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        bowshock.load("run")
        bowshock.check(TINY, set={"freestream.mach": 25, "freestream.density": 1e-4})
    assert "did not finish" in str(caught[0].message) and "would dissociate" in str(caught[1].message)
    assert caught[1].filename == __file__
    raised(bowshock.BadInput, bowshock.run, TINY, output="run")
    whole = bowshock.run(TINY, output="run", restart=True)
    assert_array_equal(whole.history["step"], range(whole.summary["steps"] + 1))
    assert "has changed" in str(raised(bowshock.BadInput, lambda: stop.result.fields))
    with bowshock.Case(TINY) as case:
        case.run()
        case.set({"wall.temperature": 410})
        assert case.run(warm_start=True).summary["heat_load"] < whole.summary["heat_load"]
    raised(bowshock.BadInput, case.run)
    raised(bowshock.BadInput, bowshock.sweep, TINY, "sweep", mahc=[3])
    raised(bowshock.BadInput, bowshock.sweep, TINY, "sweep", mach=[3], at_once=2)
    sweep = bowshock.sweep(TINY, "sweep", mach=range(3, 5))
    assert_allclose(sweep.table["mach"], [3, 4])
    assert_allclose(sweep.table["drag"][1], whole.summary["drag"], rtol=2e-3)
    assert bowshock.load_sweep("sweep").point(1).summary["drag"] == sweep.table["drag"][1]


def signal_during_run(number, folder):
    def send():
        while not Path(folder, "history.csv").exists():
            time.sleep(0.01)
        os.kill(os.getpid(), number)

    threading.Thread(target=send, daemon=True).start()
    bowshock.run(ENDLESS, output=folder)


def signals():
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a shell's background job ignores it
    raised(KeyboardInterrupt, signal_during_run, signal.SIGINT, "interrupted")
    assert json.loads(Path("interrupted/summary.json").read_text())["ending"] == "signal"
    raised(KeyboardInterrupt, signal.raise_signal, signal.SIGINT)
    assert "a signal" in str(raised(bowshock.Stopped, signal_during_run, signal.SIGTERM, "ended"))
    assert bowshock.run(TUBE).finished
    sys.stdout.flush()
    signal.raise_signal(signal.SIGTERM)


def communicators():
    from mpi4py import MPI
    world = MPI.COMM_WORLD
    together = bowshock.run(TINY)
    assert together.summary["ranks"] == 2 and together.fields["density"].shape == (8, 12)
    alone = bowshock.run(TINY, set={"wall.temperature": 400 + 100 * world.rank}, comm=world.Split(world.rank))
    assert alone.summary["ranks"] == 1 and set(alone.surface["temperature"]) == {400 + 100 * world.rank}
    first = world.bcast(alone.fields["density"])
    assert_allclose(together.fields["density"], first, rtol=5e-3)
    assert len(together.profile["density"]) == 8
    grouped = bowshock.run(TINY, set={"solver.velocity_groups": 2})  # which leaves the second rank no cells
    assert_allclose(grouped.fields["density"], first, rtol=1e-4)
    teams = bowshock.sweep(TINY, "teams", mach=[3, 4], at_once=2)
    assert [teams.point(row).summary["ranks"] for row in (0, 1)] == [1, 1]
    assert_allclose(teams.table["drag"][1], together.summary["drag"], rtol=2e-3)
    raised(bowshock.BadInput, bowshock.run, "missing.yaml", comm=world)
    if world.rank == 1:
        raised(bowshock.BadInput, bowshock.run, TINY, comm=MPI.COMM_NULL)


def one_rank_crashes():
    bowshock.check(TINY)
    assert os.environ["OMPI_COMM_WORLD_RANK"] == "0", "the second rank's own bug"
    bowshock.run(TINY)


def pictures_without_a_folder():
    result = bowshock.run(TINY)
    figures = bowshock.plot(result)
    assert list(figures) == ["convergence", "surface", "profile", "field"] and not os.listdir()
    assert_array_equal(np.sort(figures["surface"].axes[0].lines[0].get_ydata()),
                       np.sort(result.surface["pressure"]))


def heating_map_of_half_a_body():
    from bowshock.plot_body import read_wall
    result = bowshock.run(TILTED_SPHERE, set={"mesh.cells": [6, 4, 4]}, output="run")
    facets, (flux,) = read_wall(result, "Wall", ["WallHeatFlux"])
    areas = np.linalg.norm(np.cross(facets[:, 1] - facets[:, 0], facets[:, 2] - facets[:, 0]), axis=1) / 2
    assert_allclose([areas.sum(), areas @ flux], [result.summary["wetted_area"], result.summary["heat_load"]],
                    rtol=1e-4)
    assert_allclose(facets[..., 2].min(), -facets[..., 2].max())
    assert "body" in bowshock.plot(result)


if __name__ == "__main__":
    globals()[sys.argv[1]]()
