"""Layers to infinity against wavenumber integration, across their cut-off frequencies."""

from dataclasses import replace

import numpy as np
import pytest

import sbfem_gui
from sbfem_gui.model.values import Material
from tests import oracles
from tests.builders import ROCK, SAND, error, layered

POINTS = [(x, y) for x in (1, 6, 13, 23) for y in (-0.7, -3, -5.5)]
LIGHT_SAND = replace(SAND, damping=0.005)
# 6 m of this sand has cut-offs at 7.3, 15.2, 22.0 and 36.6 Hz on bedrock; waves run backward just below 15.2 Hz.
ACROSS_CUT_OFFS = (2, 7.2, 7.4, 13.5, 14.5, 14.7, 15, 15.3, 22, 36)
PROFILES = {
    "soft over stiff": ([(SAND, 6)], ROCK),
    "soft over very stiff": ([(LIGHT_SAND, 6)], Material(4e10, 0.25, 2600, 0.005)),
    "stiff over soft": ([(ROCK, 2), (replace(SAND, young=4e8), 4)], SAND),
    "on bedrock": ([(LIGHT_SAND, 6)], None),
    "wet clay between sands": ([(SAND, 2), (Material(6e7, 0.49, 1700, 0.02), 4)], None),
}


@pytest.mark.parametrize("profile", PROFILES)
def test_profile(profile):
    results = sbfem_gui.solve(layered(*PROFILES[profile], frequencies=ACROSS_CUT_OFFS))
    assert not results.warnings
    for frequency, found in zip(ACROSS_CUT_OFFS, results.displacement(POINTS)):
        assert error(found, oracles.layered_motion(*PROFILES[profile], frequency, POINTS)) < 2e-3, frequency


@pytest.mark.parametrize("poisson", [0.49, 0.498, 0.4999, 0.499999])
def test_a_saturated_layer(poisson):
    layers = [(Material(6e7, poisson, 1800, 0.03), 2), (SAND, 4)]
    results = sbfem_gui.solve(layered(layers, ROCK, frequencies=(12,)))
    assert error(results.displacement(POINTS)[0], oracles.layered_motion(layers, ROCK, 12, POINTS)) < 1e-3
    assert not results.warnings


def test_points_far_along_a_layer():
    points = [(30, -1), (55, -4), (50, -20)]
    found = sbfem_gui.solve(layered([(SAND, 6)], ROCK, frequencies=(12,))).displacement(points)[0]
    assert error(found, oracles.layered_motion([(SAND, 6)], ROCK, 12, points)) < 2e-3


def test_an_undamped_backward_wave_is_refused_and_its_neighbours_are_right():
    results = sbfem_gui.solve(layered([(replace(SAND, damping=0), 6)], None, frequencies=(5, 15)))
    assert "backward wave" in results.failures[15]
    expected = oracles.layered_motion([(replace(SAND, damping=1e-6), 6)], None, 5, POINTS)
    assert error(results.displacement(POINTS)[0], expected) < 1e-3
    assert np.isnan(results.errors[1])


def dipping(cut, dip, damping, frequency):
    """6 m of sand on bedrock that deepens, drawn as far as `cut`, with a far field that spreads from the apex."""
    model = layered([(replace(SAND, damping=damping), 6)], None, cut, frequencies=(frequency,))
    wedge = replace(model.unbounded[0], direction=None, centre=(-6 / dip, 0))
    return replace(model, points=model.points | {"R1": (cut, -6 - dip * cut)}, unbounded=(wedge,))


def test_an_almost_flat_wedge_guides_backward_waves_like_a_layer():
    expected = oracles.layered_motion([(replace(SAND, damping=0.01), 6)], None, 14.5, POINTS)
    assert error(sbfem_gui.solve(dipping(24, 1e-6, 0.01, 14.5)).displacement(POINTS)[0], expected) < 1e-3


@pytest.mark.parametrize(("dip", "frequency"), [(0.002, 14.5), (0.005, 14.0), (0.01, 14.25)])
def test_a_dipping_layer_does_not_depend_on_where_it_is_cut(dip, frequency):
    near, far = (sbfem_gui.solve(dipping(cut, dip, 0.01, frequency)).displacement(POINTS[:6]) for cut in (10, 200))
    assert error(near, far) < 1e-3
