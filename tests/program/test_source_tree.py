"""The layers of docs/architecture.md, and the manual's links."""
import re

from conftest import ROOT

LAYERS = re.findall(r"^\| `([a-z]+)` \|", (ROOT / "docs/architecture.md").read_text().split("##")[0], re.M)
SERIAL_LAYERS = ["gas", "velocity", "collision"]


def includes(layer):
    for path in (ROOT / "src" / layer).rglob("*.[ch]"):
        yield from ((path, name) for name in re.findall(r'^#include ["<](.*)[">]', path.read_text(), re.M))


def test_no_include_points_against_the_layers():
    assert sorted(LAYERS) == sorted(path.name for path in (ROOT / "src").iterdir())
    for place, layer in enumerate(LAYERS):
        for path, name in includes(layer):
            assert name.split("/")[0] not in LAYERS[place + 1:], path


def test_the_physics_knows_neither_mpi_nor_petsc():
    for layer in SERIAL_LAYERS:
        for path, name in includes(layer):
            assert not re.match("mpi|petsc|base/collective", name), path


def test_the_manuals_links_lead_somewhere():
    for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
        for file, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / file if file else page
            assert target.exists(), (page, file)
            if anchor:
                headings = re.findall(r"^#+ (.*)", target.read_text(), re.M)
                assert anchor in [re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings]
