"""Checks of the frequencies and the solver's settings."""

from __future__ import annotations

from collections.abc import Iterator

from sbfem_gui.model import limits
from sbfem_gui.model.problems import Problem, about
from sbfem_gui.model.spectra import spectra_of
from sbfem_gui.model.topology import Topology
from sbfem_gui.model.values import Model, Settings

RANGES: dict[str, tuple[float, float]] = {
    "tolerance": (limits.TIGHTEST_TOLERANCE, limits.LOOSEST_TOLERANCE),
    "order": (1, limits.DEGREE),
    "radial_order": (1, limits.DEGREE),
    "element_size": (limits.SMALLEST_NUMBER, limits.LARGEST_NUMBER),
    "steps": (3, limits.STEPS),
    "start": (1e-8, 0.1),
    "truncation": (1.01, 1000),
    "far_damping": (0, 100),
    "strain_ratio": (0.1, 1),
}
SCHEME_KEYS = {
    "spectral": ("tolerance", "order", "element_size", "radial_order"),
    "central-difference": ("steps", "order", "element_size", "start", "truncation", "far_damping"),
}


def settings_problems(topology: Topology) -> Iterator[Problem]:
    frequencies, settings = topology.model.frequencies, topology.model.solver
    if not frequencies:
        yield from () if topology.model.signal else [Problem("The model has no frequency yet.")]
    elif len(frequencies) > limits.FREQUENCIES:
        yield Problem(f"The model has {len(frequencies):,} frequencies; the limit is {limits.FREQUENCIES:,}.")
    elif odd := [value for value in frequencies if value and not value >= limits.SMALLEST_NUMBER]:
        yield Problem(f"The frequency {odd[0]:g} Hz is not possible: use 0 or a positive number.")
    elif topology.model.bands and min(frequencies) <= 0:
        yield Problem("Bands cannot start at 0 Hz.")
    else:
        yield from _short_spectra(topology.model)
    yield from _range_problems(settings)
    if settings.scheme == "central-difference":
        yield from _difference_problems(topology)


def _short_spectra(model: Model) -> Iterator[Problem]:
    for item, spectrum in spectra_of(model):
        known = spectrum.frequencies
        if known and (min(model.frequencies) < min(known) or max(model.frequencies) > max(known)):
            text = f"has a spectrum from {min(known):g} to {max(known):g} Hz only. It is taken as level beyond."
            yield about(model, item, text, blocking=False)


def _range_problems(settings: Settings) -> Iterator[Problem]:
    for key, (low, high) in RANGES.items():
        value = getattr(settings, key)
        if value is not None and not low <= value <= high:
            yield Problem(f'The solver\'s "{key}" must lie between {low:g} and {high:g}, not {value:g}.')
        elif value != getattr(Settings(), key) and key not in (
            *SCHEME_KEYS[settings.scheme],
            "tolerance",
            "strain_ratio",
        ):
            yield Problem(f'The {settings.scheme} scheme does not use the solver\'s "{key}".', blocking=False)


def _difference_problems(topology: Topology) -> Iterator[Problem]:
    advice = "which the central-difference scheme cannot solve. Use the spectral scheme."
    for far in topology.far_fields:
        if far.centre is None:
            yield about(topology.model, far.item, f"is a layer, {advice}")
    for region in topology.regions:
        if region.centre_on_boundary(topology.graph):
            yield about(topology.model, region.item, f"has its centre on its boundary, {advice}")
