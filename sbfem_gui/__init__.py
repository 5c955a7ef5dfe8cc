"""Vibration and waves in 2D solids and unbounded ground, by the scaled boundary finite element method.

The names in `__all__` are the public interface; the modules beneath are not.
"""

from __future__ import annotations

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from sbfem_gui.files.model_file import load, save
    from sbfem_gui.model.problems import InputError
    from sbfem_gui.model.values import Model
    from sbfem_gui.results.public import Results, solve

__all__ = ["InputError", "Model", "Results", "load", "save", "solve"]

_HOMES = {
    "InputError": "model.problems",
    "Model": "model.values",
    "Results": "results.public",
    "load": "files.model_file",
    "save": "files.model_file",
    "solve": "results.public",
}


def __getattr__(name: str) -> Any:
    """Imports on first use, so that each command loads only what it needs."""
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
