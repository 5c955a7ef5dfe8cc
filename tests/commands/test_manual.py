import re
from pathlib import Path

DOCS = Path(__file__).parents[2] / "docs"


def test_the_manuals_parameter_study_runs():
    """A trench of 1/75 of a Rayleigh wavelength does nothing. One of a whole wavelength stops most of the wave."""
    names = {}
    exec(re.search(r"```python\n(.*?)```", (DOCS / "scripting.md").read_text(encoding="utf-8"), re.S)[1], names)
    assert abs(names["losses"][0.1]) < 0.5
    assert names["losses"][8] > 12
