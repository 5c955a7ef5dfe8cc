"""Checks of incident waves against the ground that they come through."""

from __future__ import annotations

import math
from collections.abc import Iterator

from sbfem_gui.model.derived.columns import NO_AXIS, WAVE_AXES, Column, anchor_of, columns_of, is_on_bedrock
from sbfem_gui.model.elasticity import pressure_speed, shear_speed
from sbfem_gui.model.excitation import heading_of, is_clamp, prescribed
from sbfem_gui.model.problems import InputError, Item, Problem, about
from sbfem_gui.model.signals import top_frequency
from sbfem_gui.model.topology import Topology
from sbfem_gui.model.values import Wave

# In nepers: how much damping may change a wave between its anchor and the model, before a warning and a refusal.
FADED, LOST = 0.5, 20.0
# The same along x and along y alone, where it would overflow; and the radians at which rounding spoils the phase.
OVERFLOWING, BLURRED = 300.0, 1e9


def wave_problems(topology: Topology) -> Iterator[Problem]:
    """Of a model that has no other blocking problem."""
    model, first = topology.model, Item("waves", 0)
    if not model.waves:
        return
    if model.is_revolved:
        yield Problem(NO_AXIS, first)
        return
    if model.solver.scheme == "central-difference":
        yield Problem("The central-difference scheme cannot solve incident waves. Use the spectral scheme.", first)
    try:
        column = columns_of(topology)[0]
    except InputError as error:
        yield Problem(str(error), first)
        return
    for index, wave in enumerate(model.waves):
        complaints = _on_bedrock(topology, wave) if is_on_bedrock(column) else _in_half_space(topology, wave, column)
        yield from (about(model, Item("waves", index), text, blocking) for text, blocking in complaints)


def _on_bedrock(topology: Topology, wave: Wave) -> Iterator[tuple[str, bool]]:
    if wave.angle:
        yield "comes through rigid bedrock, which can only move as a whole. Set its angle to 0.", True
    if not any(WAVE_AXES[wave.type] in prescribed(support) for support in topology.model.supports):
        yield f"shakes the supports along {'xyz'[WAVE_AXES[wave.type]]}, but none holds that direction.", True


def _in_half_space(topology: Topology, wave: Wave, column: Column) -> Iterator[tuple[str, bool]]:
    if not abs(wave.angle) < 90:
        yield f"must rise, at an angle between −90 and 90° from the vertical, not {wave.angle:g}°.", True
        return
    if wave.outcrop and wave.angle and wave.type != "SH":
        yield "is oblique, so the outcrop does not move by its amplitude. The wave still has half of that.", False
    if any(is_clamp(support) for support in topology.model.supports):
        yield "meets a fixed support, which stays still while the ground moves round it.", False
    rock, heading = column[-1].material, heading_of(wave)
    speed = pressure_speed(rock, topology.model.plane) if wave.type == "P" else shear_speed(rock)
    anchor, wavenumber = anchor_of(topology, wave), 2 * math.pi * top_frequency(topology.model) / speed
    distance = min(abs(((point - anchor) / heading).real) for point in topology.graph.vertices)
    nepers = wavenumber * rock.damping * distance
    radians = wavenumber * (abs(anchor.real * heading.real) + abs(anchor.imag * heading.imag))
    if radians > BLURRED or radians * rock.damping > OVERFLOWING:
        yield f'has its amplitude {abs(anchor):.3g} m from the model, which is too far. Move its "at".', True
    elif distance > topology.size and nepers > FADED:
        text = (
            f'has its amplitude {distance:.3g} m from the model, and damping changes it much on the way. Move its "at".'
        )
        yield text, nepers > LOST
