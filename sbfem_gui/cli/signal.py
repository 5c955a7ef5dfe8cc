"""`sbfem signal`."""

from __future__ import annotations

import argparse
from collections.abc import Iterator
from itertools import chain
from pathlib import Path

import numpy as np

from sbfem_gui.cli.common import DONE, number, require_folders, say
from sbfem_gui.files.records.reading import open_record
from sbfem_gui.files.records.record import Record, Unstated, size_of
from sbfem_gui.files.tables.writing import write_csv
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.values import Signal
from sbfem_gui.results.time.oscillators import PERIODS, pseudo_accelerations

HELP = "read an accelerogram, and write its samples or its response spectrum"
ADVICE = {"unit": "--unit, such as g, m/s2 or cm/s2", "step": "--step, in seconds"}


def add_options(command: argparse.ArgumentParser) -> None:
    command.add_argument("source", type=Path, metavar="RECORD")
    command.add_argument("--unit", help="such as g, m/s2 or cm/s2, for a file that does not state its own")
    command.add_argument("--step", metavar="SECONDS", help="for a file that does not state its own")
    command.add_argument("--channel", type=int, default=1, metavar="N", help="counted from 1 (default: 1)")
    command.add_argument("--csv", type=Path, metavar="OUT.csv", help="time and acceleration, in s and m/s²")
    command.add_argument("--spectrum", type=Path, metavar="OUT.csv", help="period and psa, at 5 %% damping")


def run(options: argparse.Namespace) -> int:
    require_folders(options.csv, options.spectrum)
    record = open_record(options.source)
    step = None if options.step is None else number("--step", options.step, "s")
    try:
        signal = record.signal(options.channel, options.unit, step)
    except Unstated as error:
        raise InputError(f"{error} Give {', and '.join(ADVICE[word] for word in error.missing)}.") from error
    for note in (*record.notes, *record.overruled(options.channel, options.unit, step)):
        say(f"note: {note}")
    is_piped = "-" in (str(options.csv), str(options.spectrum))
    (say if is_piped else print)("\n".join(_summary(record, options.channel, options.unit, signal)))
    _write(signal, options.csv, options.spectrum)
    return DONE


def _summary(record: Record, chosen: int, given_unit: str, signal: Signal) -> Iterator[str]:
    unit, step = record.channel(chosen).unit or given_unit, signal.step or 0.0
    index = int(np.argmax(np.abs(signal.values)))
    peak = abs(signal.values[index])
    peaks = (f"{peak / size_of(own):.6g} {own}" for own in {size_of(u): u for u in (unit, "g", "m/s²")}.values())
    names = "; ".join(f"{own} = {channel.name}" for own, channel in enumerate(record.channels, 1) if channel.name)
    yield f"format: {record.format}"
    yield f"name: {signal.name}"
    yield f"channel: {chosen} of {len(record.channels)}" + f" ({names})" * (len(record.channels) > 1 and bool(names))
    yield f"count: {len(signal.values)}"
    yield f"step: {step:.10g} s"
    yield f"unit: {unit}"
    yield f"peak: {' = '.join(peaks)}, at {index * step:.10g} s"


def _write(signal: Signal, samples: Path | None, spectrum: Path | None) -> None:
    step = signal.step or 0.0
    if samples:
        rows = ((float(f"{index * step:.12g}"), value) for index, value in enumerate(signal.values))
        write_csv(samples, chain([("time", "acceleration")], rows))
    if spectrum:
        write_csv(spectrum, [("period", "psa"), *zip(PERIODS, pseudo_accelerations(np.array(signal.values), step))])
