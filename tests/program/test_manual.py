"""The manual's links lead somewhere, its cases are valid, and what it names in the source is there."""
import re
import shutil

import pytest

from harness import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
CODE_PAGES = ["architecture.md", "contributing.md", "glossary.md"]
PATHS = [f"/{path.relative_to(ROOT)}{'/' * path.is_dir()}"
         for folder in ("ci", "docs", "inputs", "python", "src", "tests")
         for path in [ROOT / folder, *(ROOT / folder).rglob("*")]]
CODE = "\n".join(path.read_text() for folder in ("src", "tests/unit")
                 for path in (ROOT / folder).rglob("*.[ch]"))


def page_text(name):
    return (ROOT / "docs" / name).read_text()


def test_links_lead_somewhere():
    for page in PAGES:
        for file, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / file if file else page
            assert target.exists(), (page, file)
            if anchor:
                headings = re.findall(r"^#+ (.*)", target.read_text(), re.M)
                assert anchor in [re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings]


def test_the_whole_cases_in_the_pages_are_valid(bowshock):
    for surface in ("meshes/probe.stl", "tests/benchmark/dsmc/dsmc-argon-m10-kn0p05/body.surf"):
        shutil.copy(ROOT / surface, bowshock.folder)
    cases = [case for page in PAGES for case in re.findall(r"```yaml\n(gas:.*?)```", page.read_text(), re.S)
             if "\ngeometry:" in case]
    assert len(cases) >= 4
    for case in cases:
        bowshock.check(case)


@pytest.mark.parametrize("page", [*CODE_PAGES, "paper.md"])
def test_the_files_and_folders_that_a_page_names_exist(page):
    names = re.findall(r"`([\w/]+(?:/|\.c|\.h|\.py))`", page_text(page))
    assert names and [name for name in names if not any(path.endswith(f"/{name}") for path in PATHS)] == []


@pytest.mark.parametrize("page", CODE_PAGES)
def test_the_functions_and_types_that_a_page_names_exist(page):
    names = set(re.findall(r"`(\w+_\w+|[A-Z]\w+)`", page_text(page)))
    assert names and names - set(re.findall(r"\w+", CODE)) == set()


def test_each_function_of_the_steady_step_is_in_the_file_that_is_named():
    rows = re.findall(r"^\| `(\w+)` \| `([\w/]+\.c)` \|", page_text("architecture.md"), re.M)
    assert len(rows) > 10
    for function, file in rows:
        assert re.search(rf"^\w.* \*?{function}\(", (ROOT / "src" / file).read_text(), re.M), (function, file)


def test_every_subfolder_of_the_source_is_described():
    folders = [f"`{path.relative_to(ROOT / 'src')}/`" for path in (ROOT / "src").glob("*/*") if path.is_dir()]
    assert folders and [folder for folder in folders if folder not in page_text("architecture.md")] == []


def test_every_work_that_is_cited_with_its_year_is_in_the_bibliography():
    """A citation ends in "Name (2000)" or "Name, 2000)"."""
    entries = page_text("bibliography.md").splitlines()
    text = re.sub(r"\n \*", " ", CODE) + "\n".join(page.read_text() for page in PAGES)
    cited = set(re.findall(r"([A-Z][a-zè]+)(?:'s)?,?\s+\(?((?:18|19|20)\d\d)\)", text))
    assert cited and [(name, year) for name, year in cited
                      if not any(name in entry and year in entry for entry in entries)] == []
