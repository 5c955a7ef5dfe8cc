"""Any one number of a model may be absurd. The checks and the editor's sketch must still answer."""

import copy
from pathlib import Path

import pytest

from sbfem_gui import InputError, load
from sbfem_gui.model.checks import examine
from sbfem_gui.model.schema import encode, model_from
from sbfem_gui.model.site_sketch import sketch_of

EXTREMES = (1e30, -1e30, 1e-30, 0)
EXAMPLES = sorted((Path(__file__).parents[2] / "resources" / "examples").glob("*.sbfem"))


def numbers_in(content, path=()):
    """The way to each. Of a long list, only the first two."""
    if isinstance(content, dict | list):
        for key in content if isinstance(content, dict) else range(min(len(content), 2)):
            yield from numbers_in(content[key], (*path, key))
    elif isinstance(content, int | float) and not isinstance(content, bool):
        yield path


def with_number(content, path, value):
    holder = changed = copy.deepcopy(content)
    for key in path[:-1]:
        holder = holder[key]
    holder[path[-1]] = value
    return changed


def refusals_among_extremes(content):
    refused = 0
    for place in numbers_in(content):
        for value in EXTREMES:
            try:
                model = model_from(with_number(content, place, value))
            except InputError:
                continue
            refused += any(problem.blocking for problem in examine(model).problems)
            sketch_of(model)
    return refused


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_an_absurd_number_in_an_example_gives_problems_and_no_exception(path):
    assert refusals_among_extremes(encode(load(path)))


@pytest.mark.parametrize("geometry", ["plane", "axisymmetric"])
@pytest.mark.parametrize("thickness", [{}, {"thickness": 5}])
@pytest.mark.parametrize("drawn", [{}, {"probes": [{"at": [1, 0]}]}, {"points": {"A": [1, 0]}}])
@pytest.mark.parametrize("level", [0, 1e30])
def test_so_does_one_in_a_bare_table(geometry, thickness, drawn, level):
    content = {
        "materials": {"sand": {"young": 1e8, "poisson": 0.3, "density": 1800}},
        "ground": {"layers": [{"material": "sand", **thickness}], "level": level},
        "frequencies": [5],
        "geometry": geometry,
    }
    assert refusals_among_extremes(content | drawn)
