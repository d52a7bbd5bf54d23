"""Finds the compiled solver, declares its C functions to ctypes, and starts and ends MPI.

What is loaded is _glue.so, from python/glue.c. It links libbowshock, whose functions are found through it."""
import atexit
import ctypes
import functools
import shutil
import sys
from ctypes import POINTER, c_bool, c_char_p, c_int, c_uint, c_void_p
from pathlib import Path
from typing import Any

from .errors import Failed
from .version import __version__

GLUE = "_glue.so"
# Each function's result, and then its arguments. Arrays are passed by their addresses.
SIGNATURES: dict[str, list[Any]] = {
    "bowshock_error": [c_char_p],
    "bowshock_destroy": [None, c_void_p],
    "bowshock_set": [c_int, c_void_p, c_char_p],
    "bowshock_set_start": [c_int, c_void_p, c_char_p],
    "bowshock_check": [c_int, c_void_p, c_int],
    "bowshock_run": [c_int, c_void_p, c_char_p, c_uint],
    "bowshock_sweep_trajectory": [c_int, c_void_p, c_char_p],
    "bowshock_sweep_values": [c_int, c_void_p, c_char_p, c_void_p, c_int],
    "bowshock_sweep_at_once": [c_int, c_void_p, c_int],
    "bowshock_sweep": [c_int, c_void_p, c_char_p, c_uint],
    "bowshock_result_text": [c_int, c_void_p, c_char_p, POINTER(c_char_p)],
    "bowshock_mesh_size": [None, c_void_p, c_void_p, c_void_p],
    "bowshock_mesh_nodes": [c_int, c_void_p, c_void_p],
    "bowshock_mesh_field_name": [c_char_p, c_void_p, c_int],
    "bowshock_mesh_field": [c_int, c_void_p, c_char_p, c_void_p],
    "glue_start": [c_int],
    "glue_end": [None, c_bool],
    "glue_mpi_has_ended": [c_bool],
    "glue_load": [c_int, POINTER(c_int), c_char_p, c_bool, POINTER(c_void_p)],
    "glue_begin_call": [None, c_void_p, c_bool],
    "glue_end_call": [c_int, c_void_p],
    "glue_progress": [c_char_p],
    "glue_warnings": [c_char_p],
}

open_handles: set[int] = set()


def find_glue() -> Path:
    """A copy that pip installed has none of its own, and takes that of the program on the PATH."""
    places = [Path(__file__).with_name(GLUE)]
    if program := shutil.which("bowshock"):
        folder = Path(program).resolve().parent
        places += [folder / "python/bowshock" / GLUE, *folder.parent.glob(f"lib/python*/*/bowshock/{GLUE}")]
    for place in places:
        if place.exists():
            return place
    raise Failed("this copy of bowshock only reads and plots results. To run cases, build or install the "
                 "solver, and put the program bowshock on the PATH")


@functools.cache
def library() -> ctypes.CDLL:
    path = find_glue()
    try:
        solver = ctypes.CDLL(str(path))
    except OSError as error:
        raise Failed(f"the solver cannot be loaded ({error}); load the modules it was built with") from None
    solver.bowshock_version.restype = c_char_p
    if (version := solver.bowshock_version().decode()) != __version__:
        raise Failed(f"{path} is of version {version}, and the package of {__version__}; install the same")
    for name, (result, *arguments) in SIGNATURES.items():
        function = getattr(solver, name)
        function.restype, function.argtypes = result, arguments
    if solver.glue_start():
        raise Failed(solver.bowshock_error().decode(errors="replace"))
    atexit.register(end)
    return solver


def destroy(handle: int) -> None:
    if handle in open_handles:
        open_handles.remove(handle)
        if not library().glue_mpi_has_ended():
            library().bowshock_destroy(handle)


def end() -> None:
    crashed = hasattr(sys, "last_value") and not hasattr(sys, "ps1")  # an exception that nothing caught
    while open_handles and not crashed:
        destroy(min(open_handles))
    open_handles.clear()
    library().glue_end(crashed)
