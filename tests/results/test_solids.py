"""Plots and edits of round works, and of motion along z."""

from dataclasses import replace

import numpy as np
import pytest

from sbfem_gui import Load, Piles, Probe, Results, Settings
from sbfem_gui.model.checks import examine
from sbfem_gui.model.edits.dimensions import resized
from sbfem_gui.model.edits.figures import add_figure
from sbfem_gui.model.edits.layers import new_site
from sbfem_gui.model.ground.shapes import all_shapes
from sbfem_gui.model.templates.plane import HalfSpace, StripFooting
from sbfem_gui.model.templates.revolved import MachineFoundation, PointLoad
from sbfem_gui.render.figures import figure_of
from sbfem_gui.results.lines import line_of
from sbfem_gui.results.plots.comparison import Comparison, Run
from sbfem_gui.results.plots.footings import impedance_plot
from sbfem_gui.results.plots.panels import Panel, Series
from sbfem_gui.results.plots.plot import Plot
from sbfem_gui.results.plots.plotting import Choices, Plotting
from sbfem_gui.results.solution import solved


@pytest.fixture(scope="module")
def foundation():
    return solved(replace(MachineFoundation(frequency=5).build(), solver=Settings(tolerance=0.03)))


def test_a_rigid_body_has_no_stress_at_all(foundation):
    assert not Results(foundation).stress([(1, 0.5, 1)]).any()
    assert not Results(foundation).strain([(1, 0.5, 1)]).any()


def test_a_total_impedance_is_not_plotted_with_one_per_metre(foundation):
    strip = StripFooting().build()
    kept = solved(replace(strip, footings=(replace(strip.footings[0], name="foundation"),), frequencies=(5,)))
    runs = [Run("round", foundation, ()), Run("strip", kept, (), "kept")]
    plot = impedance_plot(Comparison(runs, runs[0], ""), 0, "spring")
    assert [panel.label for panel in plot.panels][::4] == ["Horizontal (GN/m)", "Torsion (GN·m)"]
    assert {len(panel.series) for panel in plot.panels} == {1}
    assert '"strip" is left out' in plot.notes[0]


def test_the_machine_and_the_probes_round_it_stay_on_a_block_that_is_raised():
    probes = (Probe((0, 1, 2)), Probe((-2, 1)), Probe((0, 0.5, -3)))
    raised = resized(replace(MachineFoundation().build(), probes=probes), 0, "top", 2)
    assert [probe.at for probe in raised.probes] == [(0, 2, 2), (-2, 2), (0, 1.5, -3)]
    assert raised.footings[0].reference == (0, 2)
    assert resized(raised, 0, "width", 4).probes[2].at == (0, 1.5, -4)


def test_a_pile_on_the_axis_is_half_drawn():
    model = add_figure(replace(new_site(), geometry="axisymmetric"), Piles((0, 0), count=1, width=0.8))
    assert {curve.start.real for curve in all_shapes(model)[0].face[0]} == {0, 0.4}
    assert not any(problem.blocking for problem in examine(model).problems)


def test_the_surface_curve_keeps_clear_of_a_point_force():
    line = line_of(examine(PointLoad().build()).topology, None, 30)
    assert 0.1 < line.x[np.isfinite(line.points).all(axis=1)].min() < 0.5


def test_levels_are_of_the_motion_that_there_is():
    model = HalfSpace().build()
    sheared = replace(model, loads=(Load(model.loads[0].along, traction=(0, 0, 1)),))
    assert [Plotting(own, [], "", Choices(), None, 0).level_field for own in (model, sheared)] == ["vy", "vz"]


def test_a_level_curve_is_read_without_an_offset():
    series = Series("", np.arange(3.0), 185.5 + 1e-10 * np.arange(3))
    (axes,) = figure_of(Plot("", [Panel("speed", "Speed", "f", [series])], [])).axes
    assert np.ptp(axes.get_ylim()) > 10
