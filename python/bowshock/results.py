"""What a run or a sweep leaves, as dicts and NumPy arrays. It needs neither MPI nor the compiled solver."""
import json
import os
import warnings
from functools import cached_property
from pathlib import Path
from typing import Any, Callable, Optional, Union

import numpy as np

from .errors import BadInput, RunWarning
from .flow_file import Array, FlowFile, with_centres
from .flow_file import Table as Table

PathLike = Union[str, "os.PathLike[str]"]


def parse_table(text: str, origin: str) -> Table:
    """An empty cell is NaN. A run that is going on may have half written the last row, which is left out."""
    # A spreadsheet may have saved it again, with another separator and a decimal comma.
    separator = next((mark for mark in ";\t" if mark in text), ",")
    lines = [(number, line.replace(",", "." if separator != "," else ",").split(separator))
             for number, line in enumerate(text.splitlines(), 1) if line.strip(",; \t")]
    if not lines:
        return {}
    (_, names), *rows = lines
    if rows and len(rows[-1][1]) < len(names) and not text.endswith("\n"):
        rows.pop()
    values = np.empty((len(rows), len(names)))
    for row, (number, cells) in zip(values, rows):
        try:
            if len(cells) != len(names):
                raise ValueError(f"{len(cells)} values under {len(names)} headings")
            row[:] = [float(cell.strip('" \t') or "nan") for cell in cells]
        except ValueError as error:
            raise BadInput(f"{origin}:{number}: this is not a row that Bowshock wrote ({error})") from None
    return {name.strip('" \t'): column for name, column in zip(names, values.T.copy()) if name}


def read_text(path: Path) -> str:
    """Empty if there is no such file. An editor may have saved it with a byte-order mark."""
    try:
        data = path.read_bytes()
        return data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except FileNotFoundError:
        return ""
    except (OSError, UnicodeError) as error:
        raise BadInput(f"{path}: cannot read it ({error})") from None


class Result:
    """One run. A table maps the names of its columns to arrays, and is empty if the run has no such table.

    `fields` and `nodes` are indexed [k][j][i], without the directions that the mesh lacks."""

    def __init__(self, text_of: Callable[[str], str], folder: Optional[Path]) -> None:
        """Use `run` or `load`. `text_of` gives a result file's text by its name."""
        def table(name: str) -> Table:
            return parse_table(text_of(name), os.path.join(folder or "", name))

        self.folder = folder
        try:
            self.summary: dict[str, Any] = dict(json.loads(text_of("summary.json") or "{}"))
        except (json.JSONDecodeError, TypeError) as error:
            raise BadInput(f"{folder}/summary.json: it is damaged ({error})") from None
        self.history = table("history.csv")
        self.surface = table("surface.csv")
        self.wall_pieces = table("wall_pieces.csv")
        self.profile = table("profile.csv")
        self.probes = table("probes.csv")
        self._flow = FlowFile(folder / "flow.cgns") if folder else None

    @classmethod
    def from_folder(cls, folder: Path) -> "Result":
        """Whatever is there, also of a run that is going on."""
        return cls(lambda name: read_text(folder / name), folder.absolute())

    @property
    def finished(self) -> bool:
        """Whether it converged, or reached its end time."""
        return bool(self.summary.get("finished"))

    @property
    def flow_file(self) -> FlowFile:
        if not self._flow:
            raise BadInput("this run wrote no flow.cgns; give it an output folder")
        return self._flow

    @cached_property
    def nodes(self) -> Array:
        """The corners of the cells, with x, y and z last."""
        return self.flow_file.nodes()

    @cached_property
    def fields(self) -> Table:
        """Of all computed cells at the last step, named as in `profile`."""
        return self.snapshot(-1)

    @property
    def times(self) -> Array:
        """Of the snapshots in the run's folder."""
        return self.flow_file.times()

    def snapshot(self, number: int) -> Table:
        """The fields at `times[number]`."""
        return with_centres(self.flow_file.fields(number), self.nodes)

    def __repr__(self) -> str:
        place = f" in {self.folder}" if self.folder else ""
        return f"<bowshock.Result{place}: {self.summary.get('ending', 'no summary')}>"


class Sweep:
    """`table` has the columns of sweep.csv. A point that did not finish has NaN for its loads."""

    def __init__(self, folder: Path) -> None:
        """Use `sweep` or `load_sweep`."""
        self.folder = folder.absolute()
        self.table = parse_table(read_text(folder / "sweep.csv"), str(folder / "sweep.csv"))

    def point(self, row: int) -> Result:
        """The run of that row of the table, counted from 0."""
        return load(self.folder / f"point-{int(self.table['point'][row]):04d}")

    def __repr__(self) -> str:
        return f"<bowshock.Sweep in {self.folder}: {len(self.table.get('point', ()))} points>"


def load(folder: PathLike) -> Result:
    """The run in that folder. It warns if the run did not finish."""
    path = Path(folder)
    if (path / "sweep.csv").exists():
        raise BadInput(f"{path} holds a sweep; read it with bowshock.load_sweep")
    if not (path / "summary.json").exists() and not (path / "history.csv").exists():
        raise BadInput(f"{path} holds no results; give the output folder of a run")
    result = Result.from_folder(path)
    if not result.finished:
        ending = result.summary.get("ending", "it is still going, or was killed")
        warnings.warn(f"the run in {path} did not finish ({ending}), so these are not its answers",
                      RunWarning, stacklevel=2)
    return result


def load_sweep(folder: PathLike) -> Sweep:
    """The sweep in that folder."""
    if not (Path(folder) / "sweep.csv").exists():
        raise BadInput(f"{folder} holds no sweep.csv; give the output folder of a sweep")
    return Sweep(Path(folder))
