"""Probes by names that tell them apart."""

from __future__ import annotations

from collections.abc import Sequence

from sbfem_gui.model.problems import distinct_names
from sbfem_gui.model.values import Probe, as_complex


def pinned_points(probes: Sequence[Probe]) -> dict[str, complex]:
    return {name: as_complex(probe.at) for name, probe in zip(distinct_names(probes, "probes"), probes) if not probe.to}
