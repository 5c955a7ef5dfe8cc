"""Every kind of plot, from the runs and from what the user has chosen."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from sbfem_gui.model.bands import WIDTHS
from sbfem_gui.model.derived.probes import pinned_points
from sbfem_gui.model.problems import distinct_names
from sbfem_gui.model.signals import integrations_of
from sbfem_gui.model.soil.curves import softening_materials
from sbfem_gui.model.values import Model, Pair
from sbfem_gui.model.variants import sound_designs
from sbfem_gui.results.designs import ParameterStudy
from sbfem_gui.results.display.view import fields_of, natural_field
from sbfem_gui.results.lines import surface_line
from sbfem_gui.results.plots.amplification import AMPLIFICATION_MODES, amplification_along, amplification_plot
from sbfem_gui.results.plots.bands import ALL_CRITERIA, CRITERIA, OWN_LIMIT, add_criteria, add_own_limit, band_plot
from sbfem_gui.results.plots.comparison import Comparison, Run
from sbfem_gui.results.plots.convergence import Study
from sbfem_gui.results.plots.curves import along, response
from sbfem_gui.results.plots.dispersion import WAVES, dispersion_plot
from sbfem_gui.results.plots.footings import IMPEDANCE_MODES, impedance_plot, motion_plot
from sbfem_gui.results.plots.histories import (
    SECTION_MODES,
    fourier_plot,
    history_plot,
    peak_plot,
    section_plot,
)
from sbfem_gui.results.plots.parameters import parameter_plot
from sbfem_gui.results.plots.plot import Plot
from sbfem_gui.results.plots.reading import FITTED, MODES, Reading
from sbfem_gui.results.plots.soil import curves_plot, has_profile, iteration_plot, profile_plot
from sbfem_gui.results.plots.spectra import column_plot, spectrum_plot
from sbfem_gui.results.quantities import QUANTITIES, Quantity
from sbfem_gui.results.time.columns import has_columns
from sbfem_gui.runtime.monitor import Monitor

KINDS = {
    "history": "Histories",
    "section": "Record section",
    "peaks": "Peak values",
    "fourier": "Fourier amplitude",
    "spectra": "Response spectra",
    "columns": "Spectra: 2D against 1D",
    "profiles": "Soil profiles",
    "curves": "Soil curves",
    "iteration": "Iteration",
    "line": "Along a line",
    "response": "Against frequency",
    "ratio-line": "Amplification on a line",
    "ratio": "Amplification by frequency",
    "bands": "Band levels",
    "motion": "Footing motion",
    "impedance": "Footing impedance",
    "dispersion": "Dispersion",
    "parameter": "Parameter study",
    "convergence": "Convergence study",
}
MODES_OF: dict[str, dict[str, str]] = {
    "line": MODES,
    "response": {"polar": MODES["polar"]} | MODES,
    "section": SECTION_MODES,
    "ratio-line": AMPLIFICATION_MODES,
    "ratio": AMPLIFICATION_MODES,
    "bands": WIDTHS,
    "impedance": IMPEDANCE_MODES,
    "dispersion": {"both": "Rayleigh and Love", **{wave: wave for wave in WAVES}},
    "convergence": {key: text for key, text in MODES.items() if key != "estimate"},
}
IN_TIME = ("history", "section", "peaks", "fourier", "spectra", "columns")
OF_SOIL = ("profiles", "curves", "iteration")
# These need no solve.
UNSOLVED_KINDS = ("dispersion", "curves")
ALONG_LINES = ("line", "convergence", "section", "peaks", "ratio-line")
# These show the field that the viewer does.
VIEWED_KINDS = ("line", "response", "convergence", "ratio-line", "ratio", *IN_TIME)
# These show levels of their own field, as rms unless the user says otherwise.
LEVEL_KINDS = ("bands", "parameter")
LINEAR = "linear"
# A sweep of so many frequencies starts on the curves of its pinned points.
FEWEST_FOR_A_CURVE = 6


@dataclass(frozen=True)
class Choices:
    """They are stored with the results. What is empty, or None, is left to the program.

    `scale` names a reference for decibels, or is `LINEAR`. `own_limit` has rms values in `limit_unit`.
    """

    kind: str = ""
    modes: Mapping[str, str] = field(default_factory=dict)
    level_field: str = ""
    against: str | None = None
    scale: str = ""
    measure: str = ""
    limit: str = ""
    own_limit: tuple[Pair, ...] = ()
    limit_unit: str = ""

    def mode(self, kind: str) -> str:
        known = MODES_OF.get(kind, {})
        return self.modes[kind] if self.modes.get(kind) in known else next(iter(known), "")

    def is_rms(self, kind: str) -> bool:
        return self.measure == "rms" if self.measure else kind in LEVEL_KINDS


@dataclass(frozen=True)
class Plotting:
    """`viewed` has the viewer's field, its unit, phase and noise, and `frequency` is the one that it shows."""

    model: Model
    runs: list[Run]
    shown: str
    choices: Choices
    viewed: Reading
    frequency: float
    study: ParameterStudy | None = None
    convergence: Study | None = None

    @property
    def level_field(self) -> str:
        chosen = self.choices.level_field
        return chosen if chosen in fields_of(self.model) else natural_field(self.model, "v")

    @property
    def level_quantity(self) -> Quantity:
        return QUANTITIES[self.level_field]

    @property
    def against(self) -> str:
        """At first, a variant that leaves something out, or else a kept run, or else the model as drawn."""
        names = [run.name for run in self.runs]
        if self.choices.against in ("", *names):
            return self.choices.against or ""
        likely = [variant.name for variant in self.model.variants if variant.without]
        kept = (run for run in self.runs if run.style == "kept")
        likely += [run.name for run in kept if bool(run.solution.grid) == bool(self.model.signal)]
        return next((name for name in (*likely, *names[:-1]) if name in names), "")

    @property
    def kind(self) -> str:
        if self.choices.kind in self.kinds:
            return self.choices.kind
        model = self.runs[0].solution.model if self.runs else Model()
        if self.model.signal:
            return "history" if pinned_points(self.model.probes) else "section"
        if not pinned_points(self.model.probes):
            return "line"
        return "bands" if model.bands else "response" if len(model.frequencies) >= FEWEST_FOR_A_CURVE else "line"

    @property
    def kinds(self) -> dict[str, str]:
        """What a model does not use is not offered."""
        model = self.model
        needs = {
            "motion": model.footings,
            "impedance": model.footings,
            "dispersion": model.ground,
            "parameter": model.parameters,
            **dict.fromkeys(IN_TIME, model.signal),
            "columns": has_columns(model),
            **dict.fromkeys(OF_SOIL, softening_materials(model)),
            **dict.fromkeys(("line", "bands", "convergence"), not model.signal),
            **dict.fromkeys(("ratio-line", "ratio"), model.is_shaken),
        }
        return {kind: text for kind, text in KINDS.items() if needs.get(kind, True)}

    def sources(self, kind: str) -> dict[Any, str]:
        """The lines, points or footings that a kind of plot can be of."""
        probes = self.model.probes
        if kind in ALONG_LINES:
            return {None: "Surface"} | {
                i: name for i, name in enumerate(distinct_names(probes, "probes")) if probes[i].to
            }
        if kind in ("motion", "impedance"):
            return dict(
                enumerate(distinct_names(self.shown_run.solution.model.footings if self.runs else (), "footings"))
            )
        if kind in ("dispersion", "iteration"):
            return {}
        if kind == "curves":
            return {None: "All soils"} | {name: name for name in softening_materials(self.model)}
        pins, every = {name: name for name in pinned_points(probes)}, {None: "All points"}
        return {**pins, **every} if len(self.runs) > 1 or kind == "profiles" else {**every, **pins}

    def can_make(self, kind: str) -> bool:
        needs = {"parameter": self.study, "convergence": self.convergence}
        return kind in UNSOLVED_KINDS or bool(needs.get(kind, self.runs))

    def make(self, kind: str, source: Any, monitor: Monitor) -> Plot:
        mode, reading = self.choices.mode(kind), self._reading(kind)
        if kind == "dispersion":
            model = sound_designs(self.model).get(self.shown, self.model)
            return dispersion_plot(model, [wave for wave in WAVES if mode in ("both", wave)], monitor)
        if kind == "curves":
            solutions = list(dict.fromkeys(run.solution for run in self.runs if run.style != "kept"))
            return curves_plot(self.shown_run.solution.source if self.runs else self.model, solutions, source)
        if kind == "parameter" and self.study:
            return parameter_plot(self.study, self.model, reading, source, self.frequency, monitor)
        if kind == "convergence" and self.convergence:
            return self.convergence.plot(reading)
        runs = self.runs_for(kind)
        comparison = Comparison(
            runs, self.shown_run, self.against * any(run.name == self.against for run in runs), monitor
        )
        makers = {
            "history": lambda: history_plot(comparison, reading, source),
            "section": lambda: section_plot(comparison, reading, source, mode),
            "peaks": lambda: peak_plot(comparison, reading, source),
            "fourier": lambda: fourier_plot(comparison, reading, source),
            "spectra": lambda: spectrum_plot(comparison, self._axis, source),
            "columns": lambda: column_plot(comparison, self._axis, source),
            "profiles": lambda: profile_plot(comparison, source),
            "iteration": lambda: iteration_plot(comparison),
            "ratio-line": lambda: amplification_along(comparison, reading.quantity, source, self.frequency, mode),
            "ratio": lambda: amplification_plot(comparison, reading.quantity, source, mode),
            "line": lambda: along(comparison, reading, source, self.frequency),
            "response": lambda: response(comparison, reading, source),
            "bands": lambda: self._with_limit(band_plot(comparison, reading, source, mode)),
            "motion": lambda: motion_plot(comparison, source or 0),
            "impedance": lambda: impedance_plot(comparison, source or 0, mode),
        }
        plot = makers[kind]()
        plot.notes += [
            f'"{run.name}" is of another kind of solve, and is not shown.' for run in self.runs if run not in runs
        ]
        if self.shown_run.solution.grid and kind in ("response", "motion"):
            plot.title += ", under a sine in place of the signal"
        return plot

    def runs_for(self, kind: str) -> list[Run]:
        """A kept run may be of a model that this kind of plot means nothing, or something else, for."""
        return [
            run
            for run in self.runs
            if run is self.shown_run or _suits(run.solution.model, self.shown_run.solution.model, kind)
        ]

    def for_report(self) -> Iterator[tuple[str, Any]]:
        """Every plot that the model has, the ones that a client reads first."""
        model, is_compared = self.shown_run.solution.model, len(self.runs) > 1
        pins = [pin for pin in self.sources("response") if (pin is not None) == is_compared] * bool(
            pinned_points(self.model.probes)
        )
        is_sweep, has_surface = len(model.frequencies) > 1, surface_line(self.shown_run.solution.topology)
        lines = [line for line in self.sources("line") if line is not None or has_surface]
        has_ratio = model.is_shaken and not self.viewed.quantity.needs_gradients
        yield from ((kind, pin) for kind in ("history", "spectra", "fourier") if model.signal for pin in pins)
        yield from (("columns", pin) for pin in pins if has_columns(model))
        yield from ((kind, line) for kind in ("peaks", "section") if model.signal for line in lines)
        if softening_materials(model):
            places = pinned_points(self.shown_run.probes)
            yield from (("profiles", pin) for pin, at in places.items() if has_profile(self.shown_run.solution, at))
            yield from (("curves", None), ("iteration", None))
        yield from (("bands", pin) for pin in pins if model.bands)
        yield from (("parameter", pin) for pin in pinned_points(self.model.probes) if self.study)
        yield from (("response", pin) for pin in pins if is_sweep and not model.signal)
        yield from (("ratio", pin) for pin in pins if is_sweep and has_ratio)
        yield from (("ratio-line", line) for line in lines if has_ratio)
        yield from (("line", line) for line in lines if not model.signal)
        yield from (("motion", footing) for footing in self.sources("motion") if is_sweep)
        yield from (("impedance", footing) for footing in self.sources("impedance"))
        if len(self.model.layers) > 1:
            yield "dispersion", None
        if self.convergence:
            yield "convergence", None

    @property
    def shown_run(self) -> Run:
        return next((run for run in self.runs if run.name == self.shown), self.runs[0])

    @property
    def _axis(self) -> int:
        """Of the component on show or, if the field has none, of the model's own."""
        axes = {QUANTITIES[letter + axis]: index for letter in "uva" for index, axis in enumerate("xyz")}
        return axes.get(self.viewed.quantity, axes[QUANTITIES[natural_field(self.model)]])

    def _reading(self, kind: str) -> Reading:
        choices = self.choices
        if kind in LEVEL_KINDS:
            mode = "amplitude" if choices.scale == LINEAR else "decibel"
            return Reading(
                self.level_quantity,
                FITTED,
                mode,
                is_rms=choices.is_rms(kind) and not self.model.signal,
                reference=choices.scale,
            )
        mode = choices.mode(kind)
        if self.model.signal and kind not in IN_TIME:
            return Reading(self.viewed.quantity, FITTED, mode, reference=choices.scale)
        return replace(
            self.viewed, mode=mode, is_rms=mode == "decibel" and choices.is_rms(kind), reference=choices.scale
        )

    def _with_limit(self, plot: Plot) -> Plot:
        choices = self.choices
        if choices.limit in (ALL_CRITERIA, *CRITERIA):
            add_criteria(plot, choices.limit, choices.mode("bands"))
        elif choices.limit == OWN_LIMIT and choices.own_limit and choices.limit_unit == self.level_quantity.unit:
            add_own_limit(plot, choices.own_limit)
        return plot


def _suits(model: Model, shown: Model, kind: str) -> bool:
    if kind == "impedance":
        return True
    is_alike = bool(model.signal) == bool(shown.signal)
    if kind in ("ratio-line", "ratio"):
        return model.is_shaken and (is_alike or kind == "ratio")
    return is_alike and (kind in (*IN_TIME, *OF_SOIL) or integrations_of(model) == integrations_of(shown))
