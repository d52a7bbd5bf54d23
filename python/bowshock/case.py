"""Solving cases. Under MPI, every rank of the communicator makes the same calls, and gets the same results
or the same exception."""
import os
import signal
import sys
import threading
import warnings
import weakref
from collections.abc import Mapping
from ctypes import byref, c_char_p, c_int, c_void_p
from pathlib import Path
from typing import Any, Callable, Optional, Union

import numpy as np
from numpy.typing import ArrayLike

from .case_text import assignment, c_text, yaml_text
from .errors import BadInput, Error, Failed, RunWarning, Stopped
from .flow_file import with_centres
from .library import destroy, library, open_handles
from .results import PathLike, Result, Sweep

CaseLike = Union[PathLike, Mapping[str, Any]]
Changes = Optional[Mapping[str, Any]]

RESTART, FORCE, REFINE, WARM_START = 1, 2, 4, 8  # the flags of bowshock.h
ERRORS = {1: Failed, 2: BadInput, 3: Stopped}  # by BowshockStatus
WARNING_PREFIX = "bowshock: warning: "
ONE_THREAD = threading.RLock()  # the library serves one at a time


def error_of(status: int) -> Optional[Error]:
    return ERRORS[status](library().bowshock_error().decode(errors="replace")) if status else None


def require(status: int) -> None:
    if error := error_of(status):
        raise error


def fits_c_int(value: Any) -> bool:
    """ctypes would silently wrap a larger one."""
    return isinstance(value, (int, np.integer)) and abs(int(value)) < 2 ** 31


def fortran_handle(comm: Any) -> Any:
    """An integer in every MPI, which C's handle is not."""
    if comm is None:
        return None
    if not hasattr(comm, "py2f") or not hasattr(comm, "Get_rank"):
        raise BadInput(f"comm: {comm!r} is not a communicator of mpi4py")
    return byref(c_int(comm.py2f()))


def warn(text: str) -> None:
    """Names the user's line, however deep in the package this is called."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(text, RunWarning, stacklevel=level)


class Case:
    """A case that can be changed and solved many times, each run starting from the last if it asks to.

    `case` is the path of a case file, or a dict with its keys. `comm` is a communicator of mpi4py; by default
    all ranks take part. It holds its latest flow until `close`, or the end of a `with` block."""

    def __init__(self, case: CaseLike, *, set: Changes = None, comm: Any = None) -> None:
        if not isinstance(case, (Mapping, str, os.PathLike)):
            raise BadInput(f"{case!r} is not a case; give the path of a case file, or a dict")
        is_text = isinstance(case, Mapping)
        source, handle = c_text(yaml_text(case, "case") if is_text else case), c_void_p()
        with ONE_THREAD:
            require(library().glue_load(fortran_handle(comm), source, is_text, byref(handle)))
        self._address = handle.value or 0
        open_handles.add(self._address)
        self._destroy = weakref.finalize(self, destroy, self._address)
        self._destroy.atexit = False  # library.end does that, before it ends MPI
        self.set(set or {})

    @property
    def _handle(self) -> int:
        if not self._destroy.alive or library().glue_mpi_has_ended():
            raise BadInput("this case has been closed, or MPI has ended")
        return self._address

    def close(self) -> None:
        with ONE_THREAD:
            self._destroy()

    def __enter__(self) -> "Case":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def set(self, changes: Mapping[str, Any]) -> None:
        """As --set: {"wall.temperature": 800}. None removes a key. The next run or check validates them."""
        if not isinstance(changes, Mapping):
            raise BadInput(f"set: {changes!r} is not a dict such as {{'wall.temperature': 800}}")
        with ONE_THREAD:
            for key, value in changes.items():
                require(library().bowshock_set(self._handle, c_text(assignment(key, value))))

    def check(self, ranks: int = 1) -> str:
        """Validates it. The first rank gets the report of `bowshock check`, for a run on that many ranks."""
        if not fits_c_int(ranks):
            raise BadInput(f"ranks is {ranks!r}; give a whole number")
        with ONE_THREAD:
            if error := self._call(lambda: library().bowshock_check(self._handle, ranks), verbose=False):
                raise error
            return str(library().glue_progress().decode(errors="replace"))

    def run(self, output: Optional[PathLike] = None, *, restart: bool = False, force: bool = False,
            refine: bool = False, start: Optional[PathLike] = None, warm_start: bool = False,
            verbose: bool = False) -> Result:
        """As the function `run`. `warm_start` begins from this case's latest flow, where the mesh allows."""
        flags = RESTART * restart | FORCE * force | REFINE * refine | WARM_START * warm_start
        folder = None if output is None else c_text(output)
        with ONE_THREAD:
            require(library().bowshock_set_start(self._handle, None if start is None else c_text(start)))
            error = self._call(lambda: library().bowshock_run(self._handle, folder, flags), verbose)
            if isinstance(error, BadInput):
                raise error
            result = Result(self._result_text, None if output is None else Path(output).absolute())
            if output is None:
                self._copy_fields(result)
        if error:
            error.result = result
            raise error
        return result

    def _sweep(self, output: PathLike, trajectory: Optional[PathLike], lists: dict[str, ArrayLike],
               at_once: int, flags: int, verbose: bool) -> Sweep:
        """Not public, since the library's points accumulate: a handle serves one sweep."""
        def solve() -> int:
            status = library().bowshock_sweep_at_once(self._handle, int(at_once))
            if table:
                status = status or library().bowshock_sweep_trajectory(self._handle, table)
            for key, values in arrays.items():
                status = status or library().bowshock_sweep_values(self._handle, c_text(key),
                                                                   values.ctypes.data, values.size)
            return int(status or library().bowshock_sweep(self._handle, c_text(output), flags))

        if not fits_c_int(at_once):
            raise BadInput(f"at_once is {at_once!r}; give a whole number of points, or leave it out")
        if trajectory is None and not lists:
            raise BadInput("a sweep needs a trajectory, or lists such as altitude=[110e3, 100e3]")
        table = None if trajectory is None else c_text(trajectory)
        try:
            arrays = {key: np.array(values, dtype=float).ravel() for key, values in lists.items()}
        except (TypeError, ValueError) as reason:
            raise BadInput(f"a sweep takes lists of numbers ({reason})") from None
        with ONE_THREAD:
            error = self._call(solve, verbose)
        if error:
            error.result = None if isinstance(error, BadInput) else Sweep(Path(output))
            raise error
        return Sweep(Path(output))

    def _call(self, solve: Callable[[], int], verbose: bool) -> Optional[Error]:
        """Python's handlers cannot run while C does, so C catches the signals, and they are passed on."""
        handle = self._handle
        for stream in (sys.stdout, sys.stderr):
            if stream:
                stream.flush()
        try:
            library().glue_begin_call(handle, verbose)
            error = error_of(solve())
        finally:
            caught = library().glue_end_call(handle)
        if caught and callable(signal.getsignal(caught)):
            signal.raise_signal(caught)
        for text in library().glue_warnings().decode(errors="replace").split(WARNING_PREFIX)[1:]:
            warn(text.strip())
        return error

    def _result_text(self, name: str) -> str:
        text = c_char_p()
        require(library().bowshock_result_text(self._handle, name.encode(), byref(text)))
        return (text.value or b"").decode(errors="replace")

    def _copy_fields(self, result: Result) -> None:
        """Those that flow.cgns would have, in its shapes."""
        cells, nodes = (c_int * 3)(), (c_int * 3)()
        library().bowshock_mesh_size(self._handle, cells, nodes)
        if not cells[0]:
            return
        dimensions = result.summary["mesh"]["dimensions"]
        result.nodes = np.zeros([*reversed(nodes[:dimensions]), 3])
        require(library().bowshock_mesh_nodes(self._handle, result.nodes.ctypes.data))
        fields, number = {}, 0
        while name := library().bowshock_mesh_field_name(self._handle, number):
            number += 1
            if dimensions != 2 or not name.endswith(b"_z"):
                values = fields[name.decode()] = np.zeros(cells[:dimensions][::-1])
                require(library().bowshock_mesh_field(self._handle, name, values.ctypes.data))
        result.fields = with_centres(fields, result.nodes)


def run(case: CaseLike, *, set: Changes = None, output: Optional[PathLike] = None, comm: Any = None,
        restart: bool = False, force: bool = False, refine: bool = False, start: Optional[PathLike] = None,
        verbose: bool = False) -> Result:
    """Solves a case, given as a path or a dict. It writes files only if `output` names a folder.

    `set`, `restart`, `force` and `refine` are the program's options, and `start` is its --from. `verbose`
    prints the program's report. It returns only a finished run: otherwise it raises an `Error`."""
    with Case(case, set=set, comm=comm) as loaded:
        return loaded.run(output, restart=restart, force=force, refine=refine, start=start, verbose=verbose)


def sweep(case: CaseLike, output: PathLike, *, set: Changes = None, trajectory: Optional[PathLike] = None,
          comm: Any = None, restart: bool = False, force: bool = False, verbose: bool = False,
          at_once: int = 0, **lists: ArrayLike) -> Sweep:
    """Solves a case at every combination of a trajectory table's rows and of lists of freestream values:

        sweep("capsule.yaml", "database", altitude=[110e3, 100e3], angle_of_attack=range(0, 30, 10))

    The last list varies fastest. `at_once` points share the ranks at a time; 0 chooses their number."""
    with Case(case, set=set, comm=comm) as loaded:
        return loaded._sweep(output, trajectory, lists, at_once, RESTART * restart | FORCE * force, verbose)


def check(case: CaseLike, *, set: Changes = None, ranks: int = 1, comm: Any = None) -> str:
    """Validates a case without running it, and gives the report of `bowshock check`."""
    with Case(case, set=set, comm=comm) as loaded:
        return loaded.check(ranks)
