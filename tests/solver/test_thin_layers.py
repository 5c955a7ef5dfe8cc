"""Sites of many thin layers against wavenumber integration."""

from dataclasses import replace

import numpy as np
import pytest

import sbfem_gui
from sbfem_gui.model.elasticity import from_shear_speed
from tests import oracles
from tests.builders import SAND, error, layered

POINTS = [(x, y) for x in (1, 6, 11) for y in (-1.2, -3.1, -5.3)]


def test_sixty_layers():
    random = np.random.default_rng(1)
    speeds = np.linspace(120, 450, 60) * random.uniform(0.85, 1.15, 60)
    layers = [(from_shear_speed(speed, 0.35, 1800, random.uniform(0.02, 0.03)), 0.5) for speed in speeds.tolist()]
    below = from_shear_speed(600, 0.3, 2100, 0.02)
    results = sbfem_gui.solve(layered(layers, below, frequencies=(25,)))
    assert not results.warnings
    assert error(results.displacement(POINTS)[0], oracles.layered_motion(layers, below, 25, POINTS)) < 1e-3


@pytest.mark.parametrize(("poisson", "frequency"), [(0.35, 14.5), (0.35, 15), (0.499, 20.5)])
def test_a_layer_cut_into_thin_ones_keeps_its_backward_wave(poisson, frequency):
    sand = replace(SAND, poisson=poisson, damping=0.005)
    results = sbfem_gui.solve(layered([(sand, 0.5)] * 12, None, width=12.0, frequencies=(frequency,)))
    assert error(results.displacement(POINTS)[0], oracles.layered_motion([(sand, 6)], None, frequency, POINTS)) < 1e-3
