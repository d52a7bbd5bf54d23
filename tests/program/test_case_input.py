"""Case files as they arrive from other machines. The unit tests cover the single keys and messages."""
import pytest

CASE = """# Entrée à Mach 10
gas: N2
freestream: {number_density: 1e20, temperature: 200, mach: 10}
geometry: {shape: cylinder, radius: 0.1524}
wall: {temperature: 500}
"""


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_from_windows_gives_the_same_report(bowshock, tmp_path, encoding):
    path = tmp_path / "mes études" / "cas n° 1.yaml"
    path.parent.mkdir()
    path.write_text(CASE, encoding="utf-8")
    tidy = bowshock.check(path).stdout
    path.write_text(CASE.replace("N2", "n2").replace("1e20", "1.0d20"), encoding=encoding, newline="\r\n")
    assert bowshock.check(path).stdout == tidy


def test_a_mistake_gives_one_message_on_many_ranks(bowshock):
    result = bowshock.run(CASE.replace("radius", "raduis"), ranks=3, status=2)
    assert ".yaml:4: geometry.raduis: unknown key; did you mean 'radius'?" in result.error
    assert not result.folder.exists()
