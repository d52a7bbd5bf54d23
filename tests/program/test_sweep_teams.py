"""A sweep that solves several points at once, each on a team of ranks."""
import signal

import pytest
from numpy.testing import assert_allclose

from harness import Result
from small_cases import CYLINDER, wait_for_step

SPEEDS = ["--speeds", "1100,1200,1300"]
CASE = {**CYLINDER, "freestream": {"density": 2e-6, "temperature": 200, "speed": 1000},
        "mesh": {"cells": [24, 18]}}


def sweep(bowshock, *options, **settings):
    return bowshock.run(CASE, *SPEEDS, *options, command="sweep", **settings)


def test_teams_give_the_table_of_one_rank(bowshock):
    alone, teams = sweep(bowshock), sweep(bowshock, "--at-once", 2, ranks=4)
    for name in ["speed", "drag", "heat_load"]:
        assert_allclose(teams.table("sweep.csv")[name], alone.table("sweep.csv")[name], rtol=1e-3)
    assert [Result(teams.folder / f"point-000{n}").summary["ranks"] for n in (1, 2, 3)] == [2, 2, 2]
    logs = [(teams.folder / f"point-000{n}.log").read_text() for n in (1, 2, 3)]
    assert all("Converged" in log for log in logs) and "Converged" not in teams.stdout
    assert "coarser mesh" in logs[0] and "coarser mesh" not in logs[2]  # which starts from a neighbour


def test_a_signal_stops_every_team_and_a_restart_may_have_others(bowshock):
    folder, endless = bowshock.folder / "out", {"solver.tolerance": 1e-30, "solver.max_steps": 10**6}
    words = bowshock.words("sweep", CASE, *SPEEDS, "--at-once=2", set=endless, output=folder)
    process = bowshock.start(*words, ranks=2)
    for point in (1, 2):
        wait_for_step(process, folder / f"point-000{point}", 1)
    process.send_signal(signal.SIGUSR1)
    bowshock.finish(process, status=3)
    assert [Result(folder / f"point-000{n}").summary["ending"] for n in (1, 2)] == ["signal", "signal"]
    assert not (folder / "point-0003").exists()
    assert sweep(bowshock, "--restart", output=folder).table("sweep.csv")["converged"].all()


def test_a_point_that_runs_out_of_steps_does_not_hold_up_the_other_teams(bowshock):
    result = sweep(bowshock, ranks=3, set={"solver.max_steps": 2}, status=3)
    assert "3 points at once" in result.stdout and "3 of 3 points did not finish" in result.stderr


@pytest.mark.parametrize("count, cause", [(2, "does not divide"), (-1, "1 or more"), (1.5, "whole number")])
def test_a_count_that_cannot_be_had_is_refused(bowshock, count, cause):
    assert cause in sweep(bowshock, f"--at-once={count}", status=2).error
