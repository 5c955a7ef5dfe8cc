"""The phase speeds of the waves that a layer table guides."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from sbfem_gui.model.checks.site import site_problems
from sbfem_gui.model.elasticity import shear_speed
from sbfem_gui.model.problems import InputError, refuse_blocking
from sbfem_gui.model.signals import top_frequency
from sbfem_gui.model.units import Unit
from sbfem_gui.model.values import Ground, Model
from sbfem_gui.results.plots.panels import FREQUENCY, Panel, Series
from sbfem_gui.results.plots.plot import Plot
from sbfem_gui.results.plots.reading import Reading
from sbfem_gui.results.quantities import Quantity
from sbfem_gui.runtime.monitor import Monitor

if TYPE_CHECKING:
    from sbfem_gui.solver.far.dispersion import Wave

WAVES: tuple[Wave, ...] = ("Rayleigh", "Love")
MODES_SHOWN, STEPS = 4, 70
USUAL_RANGE = (4.0, 80.0)
# On rigid bedrock a mode starts infinitely fast. The plot stops at so many times the fastest shear speed.
FASTEST_SHOWN = 2.5
PHASE_SPEED = Reading(Quantity("Phase speed", "m/s", lambda state: state.values), Unit(1.0, "m/s"), "amplitude")


def speeds_in(model: Model, frequencies: Sequence[float], wave: Wave, modes: int, monitor: Monitor) -> np.ndarray:
    """(frequencies, modes), of the table as it is where the surface is at its level."""
    from sbfem_gui.solver.far.dispersion import phase_speeds

    if model.ground is None:
        raise InputError("Dispersion curves are those of a layer table, and this model has none.")
    refuse_blocking(site_problems(Model(materials=model.materials, ground=Ground(model.layers))))
    layers = [(model.materials[layer.material], layer.thickness) for layer in model.layers if layer.thickness]
    below = None if model.layers[-1].thickness else model.materials[model.layers[-1].material]
    return phase_speeds(layers, below, model.plane, frequencies, wave, modes, monitor)


def dispersion_plot(model: Model, waves: Sequence[Wave], monitor: Monitor) -> Plot:
    """Over the model's frequencies, if they span an octave."""
    known = model.frequencies or (top_frequency(model) / 20, top_frequency(model))
    positive = [frequency for frequency in known if frequency > 0] or list(USUAL_RANGE)
    is_wide = max(positive) >= 2 * min(positive)
    low, high = (min(positive), max(positive)) if is_wide else (min(positive) / 4, 2 * max(positive))
    frequencies, panel = np.geomspace(low, high, STEPS), Panel("amplitude", "Phase speed (m/s)", FREQUENCY, log_x=True)
    for wave, share in zip(waves, monitor.shares([1.0] * len(waves))):
        speeds = speeds_in(model, frequencies.tolist(), wave, MODES_SHOWN, share)
        speeds[speeds > FASTEST_SHOWN * max(shear_speed(model.materials[own.material]) for own in model.layers)] = (
            np.nan
        )
        for mode in np.flatnonzero(np.isfinite(speeds).any(axis=0)):
            style = "kept" if wave == "Love" and len(waves) > 1 else "solved"
            panel.series.append(Series(f"{wave}, mode {mode}", frequencies, speeds[:, mode], style, len(panel.series)))
    if not panel.series:
        raise InputError("This ground guides no such wave at these frequencies.")
    notes = ["Of the layer table alone, without damping. Mode 0 is the fundamental."]
    return Plot(f"Dispersion of {' and '.join(waves)} waves", [panel], notes, True, reading=PHASE_SPEED)
