"""Refusing, beforehand, what would not fit."""

from __future__ import annotations

import psutil

from sbfem_gui.model.problems import InputError

USABLE = 0.7
NEGLIGIBLE_BYTES = 5e7


class TooLarge(InputError):
    """A solve that would not fit in memory."""


def require_memory(needed: float, frequency: float) -> None:
    if needed > NEGLIGIBLE_BYTES and needed > (free := USABLE * psutil.virtual_memory().available):
        raise TooLarge(
            f"At {frequency:g} Hz the solve needs about {needed / 1e9:,.1f} GB of memory, and {free / 1e9:.1f} GB "
            "can be spared. Lower the frequency, loosen the accuracy, or use a smaller model."
        )
