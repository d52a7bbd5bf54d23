"""Runs the reference cases, and prints how far each is from its reference, overall and locally."""
import argparse
import re
import sys
import tempfile
from pathlib import Path

import matplotlib.pyplot as plt
from harness import ROOT, Program
from reference_cases import CASES, Comparison, Deviation

PAGE = ROOT / "docs" / "validation.md"
PICTURE = ROOT / "docs" / "images" / "validation.png"
OVERALL = "| case | steps | loads | the curve nearest its limit |"
LOCAL = "| case | largest local error of each curve | sectors |"
PROFILE = "| case | on the stagnation line | at x, m | DSMC | Bowshock | difference over DSMC's peak |"
PANELS = [
    ("dsmc-nitrogen-m15", "pressure", "linear"),
    ("dsmc-nitrogen-m15", "heat_flux", "linear"),
    ("vehicle-capsule-m26", "pressure", "log"),  # to show the afterbody
    ("vehicle-capsule-m26", "heat_flux", "log"),
    ("bgk-cylinder", "heat_flux", "linear"),
    ("paper-shock-bgk", "temperature_translational", "linear"),
    ("paper-shock-fp", "temperature_vibrational", "linear"),
    ("paper-plates-fp", "temperature_translational", "linear"),
]
UNITS = {"pressure": "Pa", "heat_flux": "W/m²", "arc_length": "m", "x": "m"}


def describe(deviations: list[Deviation], style: str) -> str:
    return ", ".join(f"{item.quantity.replace('_', ' ')} {item.value:{style}}"
                     + (f" at {item.where}" if item.where else "")
                     + (f" ({item.limit:.1%})" if item.limit else "") for item in deviations)


def overall_row(name: str, comparison: Comparison) -> str:
    nearest = sorted(comparison.curves(), key=lambda item: item.value / item.limit)[-1:]
    return (f"| `{name}` | {comparison.summary['steps']} | {describe(comparison.loads(), '+.2%')} | "
            f"{describe(nearest, '.2%')} |")


def local_row(name: str, comparison: Comparison) -> str:
    return (f"| `{name}` | {describe(comparison.largest_local_errors(), '+.1%')} | "
            f"{describe(comparison.sectors(), '+.1%')} |")


def profile_rows(name: str, comparison: Comparison) -> list[str]:
    return [f"| `{name}` | {column.replace('_', ' ')} | {x:.3f} | {theirs:.4g} | {ours:.4g} | "
            f"{(ours - theirs) / peak:+.1%} |"
            for column, x, theirs, ours, peak in comparison.profile_errors()]


def markdown_table(heading: str, rows: list[str]) -> str:
    return "\n".join([heading, "|---" * (heading.count("|") - 1) + "|", *rows, ""])


def replace_tables(page: Path, tables: dict[str, str]) -> None:
    """Each table replaces the one on the page that has its heading."""
    text = page.read_text()
    for heading, table in tables.items():
        text = text.replace(re.search(re.escape(heading) + r"\n(\|.*\n)*", text)[0], table)
    page.write_text(text)


def tables(comparisons: dict[str, Comparison]) -> dict[str, str]:
    """Each table of the page, under its heading. Local errors are those of the loads along a wall."""
    rows = {OVERALL: [overall_row(*item) for item in comparisons.items()],
            LOCAL: [local_row(name, comparison) for name, comparison in comparisons.items()
                    if comparison.layout.get("file") == "surface.csv"],
            PROFILE: [row for item in comparisons.items() for row in profile_rows(*item)]}
    return {heading: markdown_table(heading, lines) for heading, lines in rows.items()}


def plot(comparisons: dict[str, Comparison]) -> None:
    figure, grid = plt.subplots(2, len(PANELS) // 2, figsize=(15, 6.5), layout="constrained")
    for axes, (name, column, scale) in zip(grid.flat, PANELS):
        comparison = comparisons[name]
        table, reference, along = comparison.table, comparison.reference, comparison.along
        axes.plot(reference[along], reference[column], "o", ms=3, color="0.45", label="reference")
        limits = axes.get_xlim()
        axes.plot(table[along], table[column], color="C3", label="Bowshock")
        axes.locator_params(nbins=5)
        axes.set(title=name, xlim=limits, yscale=scale, xlabel=f"{along.replace('_', ' ')} ({UNITS[along]})",
                 ylabel=f"{column.replace('_', ' ')} ({UNITS.get(column, 'K')})")
        if scale == "log":
            axes.set_ylim(2e-4 * reference[column].max(), 2 * reference[column].max())
    grid.flat[0].legend()
    figure.savefig(PICTURE, dpi=70)


def main() -> int:
    parser = argparse.ArgumentParser(prog="ci/validate references", description=__doc__)
    parser.add_argument("patterns", nargs="*", metavar="NAME", help="cases or patterns; all by default")
    parser.add_argument("--update-docs", action="store_true", help="rewrite the manual's tables and plot")
    arguments = parser.parse_args()
    if arguments.patterns and arguments.update_docs:
        parser.error("--update-docs needs all the cases")
    cases = [case for pattern in arguments.patterns or ["*"]
             for case in sorted(CASES.glob(f"{pattern}.yaml")) or parser.error(f"no case matches {pattern}")]
    comparisons = {}
    with tempfile.TemporaryDirectory() as scratch:
        bowshock = Program(scratch)
        for case in cases:
            print(f"Running {case.stem}", flush=True)
            result = bowshock.run(case, ranks=2)
            (result.folder / "checkpoint.h5").unlink()
            comparisons[case.stem] = Comparison(case.stem, result)
    print("", *tables(comparisons).values(), sep="\n")
    if arguments.update_docs:
        replace_tables(PAGE, tables(comparisons))
        plot(comparisons)
    missed = [f"{name}: {describe(comparison.missed(), '+.2%')}" for name, comparison in comparisons.items()
              if comparison.missed()]
    print("Missed: " + "; ".join(missed) if missed else f"All {len(cases)} cases are within their limits.")
    return bool(missed)


if __name__ == "__main__":
    sys.exit(main())
