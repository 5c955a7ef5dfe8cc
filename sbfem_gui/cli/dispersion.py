"""`sbfem dispersion`."""

from __future__ import annotations

import argparse
from dataclasses import replace
from pathlib import Path

import numpy as np

from sbfem_gui.cli.common import DONE, add_model_options, chosen_model
from sbfem_gui.files.tables.writing import write_csv
from sbfem_gui.model.frequencies import with_spacing
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.signals import top_frequency
from sbfem_gui.results.plots.dispersion import MODES_SHOWN, WAVES, speeds_in
from sbfem_gui.runtime.monitor import SILENT

HELP = "write the phase speeds of a layer table's Rayleigh and Love waves, at the model's frequencies"
MOST_MODES = 50


def add_options(command: argparse.ArgumentParser) -> None:
    add_model_options(command)
    command.add_argument("--csv", type=Path, default=Path("-"), metavar="OUT.csv", help="default: standard output")
    command.add_argument("--modes", type=int, default=MODES_SHOWN, metavar="COUNT", help="of each wave")


def run(options: argparse.Namespace) -> int:
    model = chosen_model(options)
    if not 1 <= options.modes <= MOST_MODES:
        raise InputError(f"--modes must lie between 1 and {MOST_MODES}.")
    if not model.frequencies and (highest := top_frequency(model)):
        model = replace(model, frequencies=with_spacing((highest / 20, highest), "logarithmic"))
    if not model.frequencies or min(model.frequencies) < 0:
        raise InputError("The model needs frequencies, and none below 0 Hz.")
    speeds = [speeds_in(model, model.frequencies, wave, options.modes, SILENT) for wave in WAVES]
    headings = [f"{wave} mode {mode} (m/s)" for wave in WAVES for mode in range(options.modes)]
    write_csv(options.csv, [["frequency (Hz)", *headings], *np.column_stack([model.frequencies, *speeds]).tolist()])
    return DONE
