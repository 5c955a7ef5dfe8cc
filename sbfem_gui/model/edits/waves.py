"""Adding, moving and turning incident waves, and keeping them in their ground."""

from __future__ import annotations

import math
from dataclasses import replace

from sbfem_gui.model.chains import outline_chains
from sbfem_gui.model.derived.columns import NO_AXIS, Column, anchor_of, columns_of, is_on_bedrock
from sbfem_gui.model.edits.entries import appended, changed, entry
from sbfem_gui.model.ground.strata import strata
from sbfem_gui.model.problems import InputError, Item
from sbfem_gui.model.signals import kind_of
from sbfem_gui.model.sums import followed, minus
from sbfem_gui.model.topology import Topology
from sbfem_gui.model.values import Ground, Model, Wave, as_complex, as_pair

WAVE_TYPES = {"SV": "SV, shear in the plane", "P": "P, pressure", "SH": "SH, shear along z"}


def add_wave(model: Model, wave: Wave) -> Model:
    """Under a record it is given as the other waves are, or else as outcrop motion, which most records are."""
    if model.is_revolved:
        raise InputError(NO_AXIS)
    if model.signal and kind_of(model.signal) == "record":
        wave = replace(wave, outcrop=all(other.outcrop for other in model.waves))
    return appended(model, "waves", wave)


def angle_of(travel: complex, step: float) -> float:
    """In whole steps from the vertical. A direction that does not rise gives the flattest one that does."""
    angle = step * round(math.degrees(math.atan2(travel.real, travel.imag)) / step)
    return min(max(angle, step - 90), 90 - step) + 0.0


def turned(model: Model, item: Item, angle: float, place: complex) -> Model:
    """About the place where it is shown, which only a vertical wave can do without."""
    wave = entry(model, item)
    return changed(model, item, angle=angle, at=wave.at or (as_pair(place) if place.real and angle else None))


def with_wave_at(model: Model, item: Item, place: complex) -> Model:
    return changed(model, item, at=followed(entry(model, item).at or (0.0, 0.0), place))


def rock_level(ground: Ground) -> float:
    """The top of the half-space, or of rigid bedrock."""
    levels = strata(ground)
    if not levels:
        return float(ground.level)
    return levels[-1].top if levels[-1].base == -math.inf else levels[-1].base


def shakes_bedrock(model: Model) -> bool:
    """Whether the model's waves are the motion of a rigid base."""
    if model.ground:
        return bool(model.layers) and model.layers[-1].thickness is not None
    column = _column(Topology(model))
    return column is not None and is_on_bedrock(column)


def shown_place(model: Model, topology: Topology, wave: Wave) -> complex:
    """Its `at`, or what stands for it. A vertical wave is the same at any x, so it is shown within the model."""
    if wave.at:
        return as_complex(wave.at)
    points = [as_complex(pair) for pair in model.points.values()] or [0j]
    left, right = min(point.real for point in points), max(point.real for point in points)
    x = 0.0 if wave.angle or left <= 0 <= right else (left + right) / 2
    if model.ground:
        return complex(x, rock_level(model.ground))
    if (column := _column(topology)) and not is_on_bedrock(column):
        return complex(x, (anchor_of(topology, wave) + topology.origin).imag)
    return complex(x, min(point.imag for point in points))


def with_waves_in_rock(model: Model, before: Model) -> Model:
    """They keep their depth in it when the table changes, and so damping takes no more of them than it did."""
    if not (model.ground and before.ground) or not (rise := minus(rock_level(model.ground), rock_level(before.ground))):
        return model
    return replace(model, waves=tuple(_shifted(wave, 1j * rise) for wave in model.waves))


def with_waves_shifted(model: Model, names: set[str], offset: complex) -> Model:
    """For a move of these points. Waves go along when all the ground does."""
    if not (model.waves and names) or model.ground or not all(names >= set(own) for _, own in outline_chains(model)):
        return model
    topology = Topology(model)
    pinned = (
        replace(wave, at=as_pair(shown_place(model, topology, wave))) if wave.angle and not wave.at else wave
        for wave in model.waves
    )
    return replace(model, waves=tuple(_shifted(wave, offset) for wave in pinned))


def _shifted(wave: Wave, offset: complex) -> Wave:
    return replace(wave, at=wave.at and followed(wave.at, as_complex(wave.at) + offset))


def _column(topology: Topology) -> Column | None:
    """None if there is no free field, as in a model that is half drawn."""
    model = topology.model
    if any(far.material not in model.materials for far in model.unbounded):
        return None
    try:
        return columns_of(topology)[0]
    except InputError:
        return None
