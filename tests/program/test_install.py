"""The installed copy and the Debian package, used from outside the checkout."""
import math
import os
import shlex
import shutil
import subprocess
import sys

import pytest

from harness import ENVIRONMENT, PROGRAM, ROOT, Result, launcher, read_table

BUILD = PROGRAM.parent
SMALL = ["--set", "mesh.cells=[16, 12]", "--set", "freestream.mach=4"]

USER_PROGRAM = r"""
#include <bowshock/bowshock.h>
int main(int argc, char **argv) {
    Bowshock *flow = NULL;
    if (bowshock_initialize(1, argv) || bowshock_load(MPI_COMM_WORLD, argv[argc - 1], &flow))
        return 1;
    bowshock_set(flow, "wall.temperature=-1");
    printf("%d %s\n", bowshock_check(flow, 1), bowshock_error());
    bowshock_destroy(flow);
    bowshock_finalize();
}
"""

USER_PROJECT = """
cmake_minimum_required(VERSION 3.20)
project(user C)
find_package(bowshock 0.1 REQUIRED)
add_executable(user user.c)
target_link_libraries(user PRIVATE bowshock::bowshock)
"""


def output_of(*words, cwd=None, **environment):
    done = subprocess.run(list(map(str, words)), cwd=cwd, env={**ENVIRONMENT, **environment}, text=True,
                          capture_output=True, timeout=300)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def case_in(prefix):
    return prefix / "share/bowshock/inputs/nitrogen-cylinder.yaml"


def library_in(prefix):
    return next(prefix.rglob("libbowshock.so"))


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("install")
    output_of("cmake", "--install", BUILD, "--prefix", folder / "first")
    return (folder / "first").rename(folder / "moved")


def test_a_moved_installation_uses_its_own_library(prefix):
    libraries = output_of("ldd", prefix / "bin/bowshock")
    assert str(prefix) in libraries and str(ROOT) + os.sep not in libraries


def test_the_library_exports_only_the_public_api(prefix):
    header = (prefix / "include/bowshock/bowshock.h").read_text()
    names = output_of("nm", "--dynamic", "--defined-only", "--just-symbols", library_in(prefix)).split()
    assert "bowshock_run" in names
    assert [name for name in names if not name.startswith("bowshock_") or f"{name}(" not in header] == []


def build_with_pkg_config(prefix, folder):
    flags = output_of("pkg-config", "--cflags", "--libs", "bowshock",
                      PKG_CONFIG_PATH=str(library_in(prefix).parent / "pkgconfig"))
    output_of("mpicc", "user.c", "-o", "user", *shlex.split(flags), cwd=folder)


def build_with_cmake(prefix, folder):
    (folder / "CMakeLists.txt").write_text(USER_PROJECT)
    output_of("cmake", ".", f"-DCMAKE_PREFIX_PATH={prefix}", cwd=folder)
    output_of("cmake", "--build", folder)


@pytest.mark.parametrize("build", [build_with_pkg_config, build_with_cmake])
def test_a_program_builds_against_the_installation(prefix, tmp_path, build):
    (tmp_path / "user.c").write_text(USER_PROGRAM)
    build(prefix, tmp_path)
    assert output_of(tmp_path / "user", case_in(prefix)).startswith("2 --set wall.temperature=-1")


def test_the_debian_package_runs_the_main_job(tmp_path):
    output_of("cpack", "-B", tmp_path, cwd=BUILD)
    (package,) = tmp_path.glob("bowshock_*.deb")
    needs = output_of("dpkg-deb", "--field", package, "Depends")
    assert all(name in needs for name in ["openmpi-bin", "libpetsc", "libhdf5-openmpi", "libcgns"])
    output_of("dpkg-deb", "--extract", package, tmp_path)
    prefix = tmp_path / "usr"
    output_of(*launcher(2), prefix / "bin/bowshock", "run", case_in(prefix), *SMALL, "--output", "out",
              cwd=tmp_path)
    summary = Result(tmp_path / "out").summary
    assert summary["converged"] and 1 < summary["drag_coefficient"] < 2.5
    assert (prefix / "lib/python3/dist-packages/bowshock/_glue.so").exists()


def test_the_trajectory_example_builds_against_the_installation(prefix, tmp_path):
    example = prefix / "share/doc/bowshock/docs/examples/trajectory"
    output_of("cmake", example, f"-DCMAKE_PREFIX_PATH={prefix}",
              cwd=tmp_path)
    output_of("cmake", "--build", tmp_path)
    table = tmp_path / "flight.csv"
    table.write_text(output_of(*launcher(2), tmp_path / "trajectory", "mesh.cells=[18, 14]"))
    flight = read_table(table)
    assert list(flight["altitude"]) == [120e3, 110e3, 100e3]
    # Nearly free-molecular at 120 km, where the density is 2.222e-8 kg/m^3.
    assert 2 < flight["drag"][0] / (0.5 * 2.222e-8 * 7500 ** 2 * 0.031416) < 2.2
    assert flight["drag"][2] > 10 * flight["drag"][0]


def virtual_python(folder):
    output_of(sys.executable, "-m", "venv", "--system-site-packages", "--without-pip", folder)
    return folder / "bin/python3"


def test_the_python_example_flies_after_an_installation_into_a_virtual_environment(tmp_path):
    python = virtual_python(tmp_path / "venv")
    output_of("cmake", "--install", BUILD, "--prefix", tmp_path / "venv")
    example = tmp_path / "venv/share/doc/bowshock/docs/examples/entry.py"
    table = tmp_path / "flight.csv"
    table.write_text(output_of(python, example, "mesh.cells=[18, 14]", cwd=tmp_path, PYTHONPATH=""))
    flight = read_table(table)
    assert 2 < flight["drag"][2] / (0.5 * 2.222e-8 * flight["speed"][2] ** 2 * 0.031416) < 2.2
    # The drag rises as e^(t / tau), so it takes the momentum tau times its rise. Gravity adds 9.5 sin(3 deg).
    rise, time = flight["drag"][-2:], flight["time"][-2:]
    impulse = (rise[1] - rise[0]) / math.log(rise[1] / rise[0]) * (time[1] - time[0])
    slowing = flight["speed"][-2] - flight["speed"][-1] + 0.5 * (time[1] - time[0])
    assert 0.01 * slowing == pytest.approx(impulse, rel=0.05)


READER = """
import sys, bowshock
print(bowshock.load(sys.argv[1]).fields["density"].shape, "libmpi" in open("/proc/self/maps").read())
try:
    print(bowshock.check(sys.argv[2]))
except bowshock.Failed as error:
    print(error)
"""


def test_pip_installs_what_reads_results_and_finds_the_solver_on_the_path(prefix, tmp_path):
    python, source = virtual_python(tmp_path / "venv"), tmp_path / "source"
    for name in ("python", "docs"):
        shutil.copytree(ROOT / name, source / name)
    shutil.copy(ROOT / "pyproject.toml", source)
    output_of(python, "-m", "pip", "install", "--no-build-isolation", "--no-index", "--no-deps", source)
    assert list(tmp_path.glob("venv/lib/*/site-packages/bowshock/py.typed"))
    output_of(PROGRAM, "run", case_in(prefix), *SMALL, "--output", tmp_path / "out")
    words = [python, "-c", READER, tmp_path / "out", case_in(prefix)]
    alone = output_of(*words, PATH="", PYTHONPATH="")
    assert alone.startswith("(12, 16) False") and "only reads and plots" in alone
    assert "Mach 10" in output_of(*words, PATH=f"{prefix}/bin:{os.environ['PATH']}", PYTHONPATH="")
