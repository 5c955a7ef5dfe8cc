"""Checks of a signal, and of the model that it drives."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from sbfem_gui.model.problems import Item, Problem, about
from sbfem_gui.model.signals import (
    describe_left_out,
    duration_of,
    frequency_leaving,
    highest_of,
    integrations_of,
    kind_of,
    left_out,
    sampled,
    signal_complaints,
    step_of,
)
from sbfem_gui.model.spectra import spectra_of
from sbfem_gui.model.topology import Topology
from sbfem_gui.model.values import Model, Signal

# Of the signal's energy.
MUCH_LEFT_OUT = 0.02
# A record's highest frequency, over that which holds nearly all of it.
WASTEFUL = 3
# A motion has drifted if it ends at this share of its peak.
DRIFTED = 0.5


def signal_problems(topology: Topology) -> Iterator[Problem]:
    model = topology.model
    if (signal := model.signal) is None:
        return
    if complaints := signal_complaints(signal):
        yield from (Problem(f"The signal {text}") for text in complaints)
        return
    if model.solver.scheme == "central-difference":
        yield Problem("The central-difference scheme cannot solve in time. Use the spectral scheme.")
    if integrations_of(model) and 0 in model.frequencies:
        yield Problem(f"A given {signal.of} has no displacement at 0 Hz. Take that frequency out.")
    used = (model.materials.get(part.material) for part in model.subdomains)
    if model.subdomains and not model.unbounded and not any(material is None or material.damping for material in used):
        yield Problem("Without damping or a far field, the model would ring for ever. Give a material some damping.")
    yield from (Problem(text, blocking=False) for text in _doubts(model, signal))
    yield from _changed_shapes(model)


def variant_doubts(design: Model, model: Model) -> list[str]:
    """Of a variant's own signal, beyond what is said of the model's."""
    if not design.signal or not model.signal or signal_complaints(model.signal):
        return []
    if complaints := signal_complaints(design.signal):
        return [f"The signal {text}" for text in complaints]
    known = set(_doubts(model, model.signal))
    doubts = [text for text in _doubts(design, design.signal) if text not in known]
    if design.signal.of != model.signal.of and design.is_shaken:
        doubts.append(f'The signal is "of" {design.signal.of}, but that of the model is of {model.signal.of}.')
    return doubts


def _changed_shapes(model: Model) -> Iterator[Problem]:
    """What is harmless at one frequency gives an item another history than the signal's."""
    for item, _ in spectra_of(model):
        yield about(
            model, item, "has a spectrum, which filters the signal. Remove it to apply the signal as it is.", False
        )
    for kind in ("loads", "supports", "footings", "waves"):
        for index in (index for index, own in enumerate(getattr(model, kind)) if own.phase % 180):
            text = "has a phase, which turns every frequency of the signal, and so changes its shape. It is no delay."
            yield about(model, Item(kind, index), text, False)


def _doubts(model: Model, signal: Signal) -> Iterator[str]:
    if left_out(signal) > MUCH_LEFT_OUT:
        yield f"{describe_left_out(signal)} Raise its highest frequency, if those matter."
    enough = frequency_leaving(signal, 0.01)
    if kind_of(signal) == "record" and not signal.highest and highest_of(signal) > WASTEFUL * enough:
        text = f"The signal is solved up to {highest_of(signal):g} Hz, which may take long."
        yield f'{text} 99 % of its energy lies below {enough:.2g} Hz: consider a lower "highest".'
    if step_of(signal) * highest_of(signal) > 0.5 + 1e-9:
        yield f"The signal's step of {step_of(signal):g} s is too long to show motion at {highest_of(signal):g} Hz."
    if sampled(signal).start >= duration_of(signal):
        yield "The signal starts only after its duration has ended."
    if signal.of != "displacement" and not model.is_shaken:
        yield f'The signal is "of" {signal.of}, which counts only for waves and prescribed motions, and not for loads.'
    if has_drift(signal, integrations_of(model)):
        text = "The signal has an offset: the displacement that it gives drifts away, and does not return."
        yield f"{text} Correct its baseline, or rely on acceleration alone."


def has_drift(signal: Signal, integrations: int) -> bool:
    """Whether the displacement ends far from where it began."""
    motion = sampled(signal).values
    for _ in range(integrations):
        motion = np.cumsum(motion)
    return bool(integrations and abs(motion[-1]) > DRIFTED * np.abs(motion).max())
