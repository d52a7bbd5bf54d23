"""The Python package of the build folder, through the scripts of python_user.py."""
import signal
import subprocess
import sys

import pytest

from harness import ENVIRONMENT, PROGRAM, ROOT, launcher


@pytest.fixture
def script(tmp_path):
    def run(name, ranks=1, status=0):
        done = subprocess.run([*launcher(ranks), sys.executable, ROOT / "tests/program/python_user.py", name],
                              env={**ENVIRONMENT, "PYTHONPATH": str(PROGRAM.parent / "python")}, cwd=tmp_path,
                              stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=300)
        assert done.returncode == status, done.stdout + done.stderr
        return done
    return run


def test_a_run_without_a_folder_gives_what_the_files_hold(script):
    assert script("memory_holds_what_files_do").stdout == ""


def test_changes_sweeps_and_the_programs_own_messages(script, bowshock):
    message = script("changes_errors_and_sweeps").stdout.strip()
    refused = bowshock.call("check", "case.yaml", "--set", "wall.temprature=800", status=2)
    assert refused.error == f"bowshock: error: {message}"


def test_signals_stop_a_run_and_then_belong_to_python_again(script):
    assert script("signals", status=-signal.SIGTERM).stderr == ""


def test_ranks_share_a_case_or_solve_their_own(script):
    assert script("communicators", ranks=2).stdout == ""


def test_a_crash_of_the_script_on_one_rank_ends_the_job(script):
    assert "own bug" in script("one_rank_crashes", ranks=2, status=1).stderr


def test_a_run_without_a_folder_is_plotted(script):
    assert script("pictures_without_a_folder").stdout == ""


def test_the_heating_map_of_a_body_fitted_run_holds_the_whole_bodys_heat_load(script):
    assert script("heating_map_of_half_a_body").stdout == ""
