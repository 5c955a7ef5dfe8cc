"""Motion along z in plane strain, against closed forms."""

from dataclasses import replace
from functools import partial

import numpy as np
import pytest

from sbfem_gui import Footing, Load, Model, Settings, Support, solve
from sbfem_gui.model.values import Ground, Layer
from tests import oracles, solid_oracles
from tests.builders import SAND, cavity, column, error, layered

SHEAR = oracles.moduli(SAND)[1]
STRIP = (Load(("L0", "B"), traction=(0, 0, 1e4)),)
BESIDE = np.array([(4, 0, 0), (10, -3, 7), (40, -1, -2)])


def test_line_force_on_a_half_space_is_twice_that_in_a_full_space():
    loads, ground = (Load(at="A", force=(0, 0, 0.5)),), Ground((Layer("soil"),))
    model = Model(materials={"soil": SAND}, points={"A": (0, 0)}, loads=loads, ground=ground, frequencies=(20,))
    results = solve(replace(model, solver=Settings(tolerance=1e-5)))
    motion = partial(solid_oracles.anti_plane_line_motion, SAND, 20)
    points = np.array([(3, 0, 0), (-2, -4, 5), (30, -9, 0)])
    assert error(results.displacement(points)[0], motion(points)) < 1e-5
    assert error(results.stress(points)[0], solid_oracles.stress_of(SAND, motion, points)) < 2e-3


def test_column_shaken_along_z_and_pressed_keeps_the_two_motions_apart():
    model = column()
    model = replace(model, supports=(Support(tuple("AB"), ux=0, uy=0, uz=1e-3), *model.supports[1:]))
    points, k = np.array([(1, 8, 0), (3, 3, -5)]), oracles.wavenumbers(SAND, 10)[1]
    found = solve(model).displacement(points)[0]
    assert error(found[:, 2], 1e-3 * np.cos(k * (8 - points[:, 1])) / np.cos(8 * k)) < 1e-3
    assert error(found[:, :2], oracles.column_motion(SAND, 8, 10, points)) < 1e-3


def test_rigid_cylinder_with_a_mass():
    footing = Footing("shaft", tuple("ABCDA"), (0, 0), (0, 0, 1e4), mass=3e4)
    results = solve(cavity(loads=(), footings=(footing,), frequencies=(0.1, 25)))
    for index, frequency in enumerate(results.frequencies):
        stiffness = solid_oracles.shaft_impedances(SAND, 2, frequency)[1]
        motion = 1e4 / (stiffness - 3e4 * (2 * np.pi * frequency) ** 2)
        assert results.impedance(all_motions=True)[index, 3, 3] == pytest.approx(stiffness, rel=1e-3)
        assert results.footing_motion(all_motions=True)[index] == pytest.approx([0, 0, 0, motion, 0, 0], rel=1e-3)


@pytest.mark.parametrize("damping", [0, 0.03])
def test_sheared_strip_on_a_layer_round_its_love_cut_offs(damping):
    soil = replace(SAND, damping=damping)
    results = solve(layered([(soil, 6)], None, loads=STRIP, frequencies=(0.01, 7.2, 7.4, 22.1)))
    for found, frequency in zip(results.displacement(BESIDE), results.frequencies):
        assert error(found[:, 2], solid_oracles.sheared_layer_motion(soil, 6, frequency, BESIDE)) < 1e-3


def test_sweep_of_the_sheared_strip():
    results = solve(layered([(SAND, 6)], None, loads=STRIP, frequencies=tuple(np.linspace(4, 25, 43))))
    for found, frequency in zip(results.displacement(BESIDE), results.frequencies):
        assert error(found[:, 2], solid_oracles.sheared_layer_motion(SAND, 6, frequency, BESIDE)) < 1e-3
