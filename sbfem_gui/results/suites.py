"""Designs that differ only in their signal, and the mean over them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from sbfem_gui.model.derived.probes import pinned_points
from sbfem_gui.model.signals import is_same_motion
from sbfem_gui.model.values import Model
from sbfem_gui.model.variants import physics


def suites_of(designs: Mapping[str, Model]) -> dict[str, list[str]]:
    """The names of the members, by the name of their mean. A record counts once, and a suite has two at least."""
    groups: list[list[str]] = []
    settings = {name: _setting(design) for name, design in designs.items() if design.signal}
    for name, setting in settings.items():
        group = next((own for own in groups if settings[own[0]] == setting), None)
        if group is None:
            groups.append([name])
        elif not any(is_same_motion(designs[name].signal, designs[other].signal) for other in group):
            group.append(name)
    # Where there are other designs, a mean goes by its first member.
    return {f"geometric mean of {len(own)}" + f": {own[0]}" * (len(groups) > 1): own for own in groups if len(own) > 1}


def _setting(design: Model) -> object:
    """All but the signal. A parameter may move a probe, and nothing else."""
    return replace(physics(design), signal=None), pinned_points(design.probes)


def geometric_mean(members: ArrayLike) -> np.ndarray:
    """Over the first axis. It is zero where a member is, and NaN where one has no value."""
    with np.errstate(divide="ignore"):
        return np.asarray(np.exp(np.log(members).mean(axis=0)))
