# shellcheck shell=bash
# Sourced by the scripts beside it, which then run at the top of the repository.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

# Containers run as root, and may have fewer cores than a run has ranks.
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1

jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}

heading() {
    printf '\n== %s (at %d s)\n' "$1" "$SECONDS"
}

# Installs those of the named Debian packages that are missing.
install_packages() {
    if ! command -v dpkg-query >/dev/null; then
        echo "This is not Debian, so nothing is installed; docs/install.md lists what is needed."
        return
    fi
    local package missing=() as_root=()
    for package in "$@"; do
        [[ $(dpkg-query -W -f='${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] ||
            missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    if ((EUID != 0)); then
        if ! command -v sudo >/dev/null; then
            echo "Missing packages: ${missing[*]}" >&2
            echo "Install them as root, or build with plain CMake as docs/install.md shows." >&2
            exit 1
        fi
        as_root=(sudo)
    fi
    heading "Installing ${missing[*]}"
    "${as_root[@]}" apt-get -q update || echo "Some package lists could not be fetched; trying with the rest."
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get -q -y -o DPkg::Lock::Timeout=300 install --no-install-recommends "${missing[@]}"
}

install_build_packages() {
    install_packages build-essential cmake ninja-build pkgconf file openmpi-bin libopenmpi-dev \
        libpetsc-real-dev libhdf5-openmpi-dev libcgns-dev libyaml-dev libjansson-dev python3-numpy \
        python3-h5py "$@"
}

install_test_packages() {
    install_build_packages libcmocka-dev cgns-convert git python3-pytest python3-pytest-xdist \
        python3-matplotlib python3-scipy python3-mpi4py python3-pip python3-venv python3-setuptools python3-wheel "$@"
}

# build FOLDER TARGET [CMAKE OPTION]...
build() {
    local folder=$1 target=$2
    shift 2
    heading "Building in $folder"
    # An existing folder keeps the generator that it was made with.
    if [[ ! -f $folder/CMakeCache.txt ]] && command -v ninja >/dev/null; then
        set -- -G Ninja "$@"
    fi
    cmake -S . -B "$folder" --log-level=WARNING "$@"
    cmake --build "$folder" --target "$target" --parallel "$jobs"
}

# run_unit_tests FOLDER [CTEST OPTION]...
run_unit_tests() {
    heading "Unit tests in $1"
    ctest --test-dir "$1" --parallel "$jobs" --output-on-failure --no-tests=error "${@:2}"
}

# run_program_tests FOLDER [PYTEST OPTION]...
run_program_tests() {
    heading "Tests through $1/bowshock"
    # One worker more than cores, since starting MPI is mostly waiting.
    BOWSHOCK=$PWD/$1/bowshock /usr/bin/python3 -m pytest -q -n "$((jobs + 1))" tests/program "${@:2}"
}
