"""A convergence study, as in the paper: one setting varies, and each run is compared with a reference."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from sbfem_gui.mesh.degree import spectral_resolution
from sbfem_gui.mesh.elements import Mesh
from sbfem_gui.mesh.resolution import paper_resolution
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.topology import Topology
from sbfem_gui.model.values import Model, Probe, Settings
from sbfem_gui.results.lines import Line, line_of
from sbfem_gui.results.plots.curves import analytical_surface
from sbfem_gui.results.plots.panels import Panel, Series
from sbfem_gui.results.plots.plot import Plot
from sbfem_gui.results.plots.reading import Reading
from sbfem_gui.results.solution import Solution, describe_failures
from sbfem_gui.results.state import State
from sbfem_gui.runtime.monitor import Monitor

VARIABLES = {
    "steps": "Radial steps (central differences)",
    "points": "Points per element",
    "radial": "Radial points (spectral)",
}
USUAL_VALUES = {"steps": (20, 30, 40, 50, 75, 100), "points": (3, 4, 5, 6, 7, 8), "radial": (3, 4, 5, 6, 7)}
REFERENCE_TOLERANCE = 1e-5


@dataclass(frozen=True)
class Trial:
    value: int
    per_wave: float
    state: State
    error: float


@dataclass(frozen=True)
class Study:
    variable: str
    frequency: float
    line: Line
    runs: list[Trial]
    reference: State
    reference_name: str
    scheme: str

    def plot(self, reading: Reading) -> Plot:
        reading = reading.fitted(reading.quantity.components(run.state) for run in self.runs)
        noun, line = "steps" if self.variable == "steps" else "points", self.line
        plot = Plot(
            f"Convergence of {reading.quantity.label.lower()} along {line.name} at {self.frequency:g} Hz",
            reading.panels(line.x_label),
        )
        for colour, run in enumerate(self.runs):
            reading.add(
                plot.panels,
                Series(f"{run.value} {noun}", line.x, line.x, colour=colour),
                reading.quantity.components(run.state)[0],
            )
        if not reading.quantity.needs_gradients or self.reference.has_gradients:
            reading.add(
                plot.panels,
                Series(self.reference_name, line.x, line.x, "reference"),
                reading.quantity.components(self.reference)[0],
            )
        x = np.array([run.per_wave if self.frequency else run.value for run in self.runs])
        label = f"{noun.capitalize()} per P wavelength" if self.frequency else VARIABLES[self.variable]
        errors = Series(f"against the {self.reference_name} solution", x, np.array([run.error for run in self.runs]))
        plot.notes.append(f"These runs use the {self.scheme} scheme, with its other settings held.")
        if self.scheme != "spectral":
            plot.notes.append("Its error levels off where the boundary elements or a far field's truncation limit it.")
        plot.panels.append(Panel("error", "Relative error of displacement", label, [errors], log_x=True, log_y=True))
        return plot


def run_study(
    model: Model, frequency: float, variable: str, values: list[int], probe: Probe | None, monitor: Monitor
) -> Study:
    topology = Solution(replace(model, frequencies=(frequency,), probes=(), bands=False)).topology
    model, shares = topology.model, monitor.shares([1.0] * (len(values) + 1))
    line = line_of(topology, probe, frequency)
    reference, name = analytical_surface(topology, frequency, line), "analytical"
    if reference is None:
        automatic = tuple(replace(part, centre=None) for part in model.subdomains)
        fine = replace(model, subdomains=automatic, solver=Settings(tolerance=REFERENCE_TOLERANCE))
        reference, name = _solve(fine, line, shares[-1])[0], "refined"
    size = np.sqrt(np.nansum(np.abs(reference.displacement) ** 2))
    if not size:
        raise InputError(f"Nothing moves along {line.name}, so it cannot show convergence. Pin a line elsewhere.")
    runs = []
    for value, share in zip(sorted(values), shares):
        state, mesh = _solve(replace(model, solver=_settings(topology, variable, value)), line, share)
        error = np.sqrt(np.nansum(np.abs(state.displacement - reference.displacement) ** 2)) / size
        runs.append(Trial(value, _per_wave(mesh, variable), state, float(error)))
    return Study(variable, frequency, line, runs, reference, name, _settings(topology, variable, values[0]).scheme)


def _settings(topology: Topology, variable: str, value: int) -> Settings:
    """Everything else is held at what the model would use."""
    own = topology.model.solver
    if variable == "steps":
        return replace(own if own.scheme == "central-difference" else Settings("central-difference"), steps=value)
    if variable == "points" and own.scheme == "central-difference":
        return replace(own, order=value - 1, element_size=paper_resolution(topology).element_size)
    spectral = Topology(replace(topology.model, solver=own if own.scheme == "spectral" else Settings()))
    resolution = spectral_resolution(spectral, topology.model.frequencies[0])
    size = min(topology.size, *(resolution.size(topology.material(item)) for item in set(topology.left_of.values())))
    orders = (value - 1, None) if variable == "points" else (resolution.order, value - 1)
    return replace(spectral.model.solver, order=orders[0], radial_order=orders[1], element_size=size)


def _solve(model: Model, line: Line, monitor: Monitor) -> tuple[State, Mesh]:
    solution = Solution(model)
    solution.run(monitor)
    response = solution.response(0)
    if response is None:
        raise InputError(describe_failures(solution.failures))
    return solution.state(
        line.points, model.frequencies, True, Monitor(cancelled=monitor.cancelled)
    ), response.layout.mesh


def _per_wave(mesh: Mesh, variable: str) -> float:
    from sbfem_gui.solver.differences.scheme import paper_rule, points_per_wave

    if variable == "steps":
        return paper_rule(mesh).steps
    return points_per_wave(mesh) * (
        (mesh.resolution.radial_order + 1) / (mesh.order + 1) if variable == "radial" else 1
    )
