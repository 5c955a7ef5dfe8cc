"""Which designs `sbfem solve` is asked for: one, all variants, or the values of a parameter."""

from __future__ import annotations

import argparse
from typing import NamedTuple

from sbfem_gui.cli.common import add_model_options, assignment, number, set_values
from sbfem_gui.files.tables.writing import Cell
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.values import Model
from sbfem_gui.model.variants import base_name, design_names, varied
from sbfem_gui.results.designs import unless_set


class Design(NamedTuple):
    """`columns` tell its rows from the others'. `against` is the model that its insertion loss is taken from."""

    columns: dict[str, Cell]
    model: Model
    against: Model | None

    @property
    def name(self) -> str:
        return ", ".join(
            value if isinstance(value, str) else f"{key} = {value:.12g}" for key, value in self.columns.items()
        )


def add_design_options(command: argparse.ArgumentParser) -> None:
    add_model_options(command)
    command.add_argument("--all-variants", action="store_true", help="the model as drawn and each of its variants")
    command.add_argument("--study", metavar="NAME=A,B,C", help="each of these values of a parameter")
    command.add_argument("--against", metavar="VARIANT", help="adds the insertion loss to --bands")


def chosen_designs(options: argparse.Namespace, model: Model) -> list[Design]:
    if options.all_variants and options.variant is not None:
        raise InputError("Give --variant or --all-variants, and not both.")
    values = set_values(options)
    # --set comes after one chosen variant, but all variants keep what they set themselves.
    model, last = varied(model, None, values), {} if options.all_variants else values
    designs = []
    for name in design_names(model) if options.all_variants else [options.variant or base_name(model)]:
        named: dict[str, Cell] = {"variant": name} if options.all_variants else {}
        for change in _studied(options.study):
            against = options.against and varied(model, options.against, unless_set(model, options.against, change))
            designs.append(Design({**named, **change}, varied(model, name, last | change), against or None))
    return designs


def _studied(text: str | None) -> list[dict[str, float]]:
    if text is None:
        return [{}]
    name, listed = assignment("--study", text)
    parts = listed.split(";" if ";" in listed else ",")
    return [{name: value} for value in dict.fromkeys(number(f"--study {name}", part, "") for part in parts)]
