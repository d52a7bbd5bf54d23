"""bowshock plot: draws the results of runs and sweeps as PNG files. Several folders overlay."""
import argparse
import sys
from pathlib import Path
from typing import Any, Optional, Union

from .errors import BadInput
from .results import PathLike, Result, Sweep

Source = Union[Result, Sweep, PathLike]


def read(source: Source) -> Union[Result, Sweep]:
    if isinstance(source, (Result, Sweep)):
        return source
    path = Path(source)
    if (path / "sweep.csv").exists():
        return Sweep(path)
    if not (path / "history.csv").exists():
        raise BadInput(f"{path} holds no results; give the --output folder of a run or a sweep")
    return Result.from_folder(path)


def plot(*sources: Source, output: Optional[PathLike] = None) -> dict[str, Any]:
    """Matplotlib's figures of results, sweeps or their folders, by name: "convergence", "surface", "body",
    "profile", "field", "species", "probes" and "sweep", as far as there are data. Several sources overlay.

    With `output`, each is also saved there as NAME.png."""
    # Matplotlib takes a second to load, and running a case does not need it.
    from .plot_body import body
    from .plot_curves import convergence, probes, profile, surface, sweep
    from .plot_field import field, species
    from .plot_folder import Folder

    folders = [Folder(read(source), index, len(sources) == 1) for index, source in enumerate(sources)]
    figures = {picture.__name__: figure
               for picture in (convergence, surface, body, profile, field, species, probes, sweep)
               if (figure := picture(folders))}
    for name, figure in figures.items():
        legends = {tuple(axis.get_legend_handles_labels()[1]): axis for axis in reversed(figure.axes)}
        for axis in (axis for labels, axis in legends.items() if labels):
            axis.legend(fontsize="small")
        if output is not None:
            Path(output).mkdir(parents=True, exist_ok=True)
            figure.savefig(Path(output) / f"{name}.png", dpi=110)
    return figures


def main() -> None:
    parser = argparse.ArgumentParser(prog="bowshock plot", description=__doc__)
    parser.add_argument("folders", nargs="+", type=Path, metavar="DIR")
    parser.add_argument("--output", type=Path, metavar="DIR", help="by default, plots in the first folder")
    arguments = parser.parse_args()
    output = arguments.output or arguments.folders[0] / "plots"
    try:
        for name in plot(*arguments.folders, output=output):
            print(output / f"{name}.png")
        return
    except BadInput as error:
        message = str(error)
    except ModuleNotFoundError as error:
        message = f"plotting needs the Python package {error.name}; install it for {sys.executable}"
    except (OSError, ValueError, KeyError) as error:
        message = (f"cannot draw these results ({type(error).__name__}: {error}); "
                   "check the folders and --output")
    print(f"bowshock: error: {message}", file=sys.stderr)
    sys.exit(2)
