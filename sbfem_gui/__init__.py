"""Vibration and waves in 2D solids and unbounded ground, by the scaled boundary finite element method.

The names in `__all__` are the public interface; the modules beneath are not.
"""

from __future__ import annotations

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from sbfem_gui.files.model_file import load, save
    from sbfem_gui.files.records.reading import read_record
    from sbfem_gui.model.problems import InputError
    from sbfem_gui.model.values import (
        Arc,
        Building,
        Curves,
        Footing,
        Ground,
        Layer,
        Load,
        Material,
        MaterialEntry,
        Model,
        Piles,
        Probe,
        Settings,
        Signal,
        Spectrum,
        Subdomain,
        Support,
        Unbounded,
        Variant,
        Wave,
    )
    from sbfem_gui.model.variants import vary
    from sbfem_gui.results.public import Results, solve, solve_variants

__all__ = [
    "Arc",
    "Building",
    "Curves",
    "Footing",
    "Ground",
    "InputError",
    "Layer",
    "Load",
    "Material",
    "MaterialEntry",
    "Model",
    "Piles",
    "Probe",
    "Results",
    "Settings",
    "Signal",
    "Spectrum",
    "Subdomain",
    "Support",
    "Unbounded",
    "Variant",
    "Wave",
    "load",
    "read_record",
    "save",
    "solve",
    "solve_variants",
    "vary",
]

_HOMES = {
    "files.model_file": ("load", "save"),
    "files.records.reading": ("read_record",),
    "model.problems": ("InputError",),
    "model.variants": ("vary",),
    "results.public": ("Results", "solve", "solve_variants"),
}


def __getattr__(name: str) -> Any:
    """Imports on first use, so that each command loads only what it needs."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    home = next((module for module, names in _HOMES.items() if name in names), "model.values")
    return getattr(importlib.import_module(f"{__name__}.{home}"), name)


def __dir__() -> list[str]:
    return __all__
