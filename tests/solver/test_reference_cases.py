import numpy as np
import pytest

import sbfem_gui
from tests.builders import CASES, INDEX, case, error, reference


@pytest.mark.parametrize("name", INDEX)
def test_case_is_within_its_limits(name):
    model = case(name)
    results = sbfem_gui.solve(model)
    points = reference(name, model.frequencies[0])[0]
    displacements, stresses = results.displacement(points), results.stress(points)
    for index, frequency in enumerate(model.frequencies):
        _, displacement, stress = reference(name, frequency)
        assert error(displacements[index], displacement) < INDEX[name]["limit"]
        if INDEX[name]["stress_limit"]:
            given = ~np.isnan(stress[:, 0])
            assert error(stresses[index, given], stress[given]) < INDEX[name]["stress_limit"]
            assert results.errors[index] <= model.solver.tolerance


def test_footing_impedance():
    table = np.genfromtxt(CASES / "footing.impedance.csv", delimiter=",", skip_header=1)
    rows, columns = np.triu_indices(3)
    found = sbfem_gui.solve(case("footing")).impedance("footing")
    diagonal = np.abs(np.einsum("fii->fi", found))
    misses = np.abs(found[:, rows, columns] - (table[:, 1::2] + 1j * table[:, 2::2]))
    assert (misses / np.sqrt(diagonal[:, rows] * diagonal[:, columns])).max() < 1e-3
