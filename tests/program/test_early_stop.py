"""A steady run stops when the estimated error of its loads is small, unless its case asks for a residual."""
import pytest
from harness import load_errors
from small_cases import CYLINDER


@pytest.mark.parametrize("changes", [
    {},
    {"freestream.mach": 2.5, "wall.temperature": 1500},
    {"mesh": {"kind": "cut-cell"}, "resolution": "coarse"},
], ids=["hypersonic", "hot wall", "cut cells"])
def test_the_loads_are_within_the_tolerance_of_their_limit(bowshock, changes):
    case = {"gas": "Ar", "freestream": {"density": 1e-6, "temperature": 200, "mach": 8},
            "geometry": {"shape": "cylinder", "radius": 0.25}, "wall": {"temperature": 300}}
    early = bowshock.run(case, set=changes)
    limit = bowshock.run(case, set={**changes, "solver.tolerance": 1e-4})
    tolerance = early.summary["case"]["solver"]["load_tolerance"]
    assert early.summary["steps"] < limit.summary["steps"] and limit.summary["residual"] < 1e-4
    assert early.summary["iteration_error"] < tolerance <= 2.5e-3
    assert max(load_errors(early, limit).values()) < tolerance
    assert max(early.summary["balance"].values()) < 1e-4


def test_a_tighter_load_tolerance_takes_more_steps(bowshock):
    loose, tight = (bowshock.run(CYLINDER, set={"solver.tolerance": 1e-9, "solver.load_tolerance": tolerance})
                    for tolerance in (1e-2, 1e-4))
    assert loose.summary["steps"] < tight.summary["steps"] and tight.summary["iteration_error"] < 1e-4


def test_a_load_tolerance_is_refused_where_there_is_no_estimate(bowshock):
    result = bowshock.run(CYLINDER, set={"solver.method": "imex", "solver.load_tolerance": 1e-3}, status=2)
    assert "solver.load_tolerance" in result.error
