"""What the commands share: exit statuses, messages and the reading of options."""

from __future__ import annotations

import argparse
import sys
from pathlib import Path

import numpy as np

from sbfem_gui.files.model_file import open_model
from sbfem_gui.files.text import OutputError
from sbfem_gui.model.numbers import parse_number
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.values import Model
from sbfem_gui.model.variants import varied

DONE, FAILED, BAD_INPUT = 0, 1, 2


def say(text: str) -> None:
    print(text, file=sys.stderr)


def read_model(path: Path) -> Model:
    model, note = open_model(path)
    if note:
        say(f"note: {note}")
    return model


def number(flag: str, text: str, unit: str, lowest: float = -np.inf) -> float:
    try:
        value = parse_number(text, unit)
    except InputError as error:
        raise InputError(f"{flag}: {error}") from error
    if value < lowest:
        raise InputError(f"{flag} cannot be below {lowest:g}.")
    return value


def require_folders(*outputs: Path | None) -> None:
    """Before the solve, so that none is wasted."""
    for output in filter(None, outputs):
        if not output.parent.is_dir():
            raise OutputError(f"Cannot write {output}: the folder does not exist.")


def add_model_options(command: argparse.ArgumentParser) -> None:
    command.add_argument("source", type=Path, metavar="MODEL")
    command.add_argument("--variant", metavar="NAME", help="one of the model's variants (default: as drawn)")
    command.add_argument(
        "--set", action="extend", nargs="+", default=[], metavar="NAME=VALUE", help="other values of parameters"
    )


def assignment(flag: str, text: str) -> tuple[str, str]:
    name, sign, value = text.partition("=")
    if not sign:
        raise InputError(f'{flag} needs NAME=VALUE, not "{text}".')
    return name.strip(), value


def set_values(options: argparse.Namespace) -> dict[str, float]:
    pairs = (assignment("--set", text) for text in options.set)
    return {name: number(f"--set {name}", value, "") for name, value in pairs}


def chosen_model(options: argparse.Namespace) -> Model:
    return varied(read_model(options.source), options.variant, set_values(options))
