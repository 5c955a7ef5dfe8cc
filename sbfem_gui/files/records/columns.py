"""Plain columns: accelerations alone, or after their times."""

from __future__ import annotations

import math
import re

import numpy as np

from sbfem_gui.files.records.grid import Grid, read_grid
from sbfem_gui.files.records.lines import Lines
from sbfem_gui.files.records.record import Channel, Record, known_unit, not_acceleration, other_motion
from sbfem_gui.files.records.stated import Count, stated_count, stated_step, stated_unit
from sbfem_gui.files.records.times import even_step, is_rising
from sbfem_gui.files.tables.heading import Heading
from sbfem_gui.model.units import measures, unit_size

_TIME = re.compile(r"(t|times?|zeit|temps|tiempo|tempo|sec\w*)(?![a-z])[\s_/,]*(?:in )?(?P<unit>\w*)", re.I)
_SPECTRUM = re.compile(r"(period|freq)", re.I)


def read(lines: Lines) -> Record | None:
    if (grid := read_grid(lines)) is None:
        return None
    if _SPECTRUM.match(grid.headings[0].name) and len(grid.headings) > 1:
        raise not_acceleration(lines.source, "a spectrum")
    start, notes = grid.indices[0], grid.notes
    if count := stated_count(lines, start):
        grid = _counted(lines, grid, count)
    grid = _with_times_first(grid)
    timed, first = _time_column(grid)
    step = _step(lines, grid, timed)
    if not first and len(grid.headings) > 1:
        notes.append(f"{lines.source} has no column of times. Each of its columns was read as a channel.")
    return Record("Plain columns", lines.source, _channels(lines, grid, first, step), notes=tuple(notes))


def _counted(lines: Lines, grid: Grid, count: Count) -> Grid:
    """The count may show that the values run on from line to line."""
    if count.value == grid.values.size > len(grid.values) and not is_rising(grid.values[:, 0]):
        return grid._replace(values=grid.values.reshape(-1, 1), headings=[Heading()])
    return grid._replace(values=grid.values[: len(lines.counted(grid.values[:, -1], *count))])


def _with_times_first(grid: Grid) -> Grid:
    """If they come after the accelerations."""
    named = [column for column, heading in enumerate(grid.headings) if _TIME.match(heading.name)]
    if len(named) != 1 or is_rising(grid.values[:, 0]) or not is_rising(grid.values[:, named[0]]):
        return grid
    order = sorted(range(len(grid.headings)), key=lambda column: column not in named)
    return grid._replace(values=grid.values[:, order], headings=[grid.headings[column] for column in order])


def _time_column(grid: Grid) -> tuple[int | None, int]:
    """And the first column after it. Whole numbers without a name only count the rows."""
    first = 0
    for column, heading in enumerate(grid.headings[:-1][:2]):
        values = grid.values[:, column]
        if len(values) > 1 and _TIME.match(heading.name):
            return column, column + 1
        if not is_rising(values) or known_unit(heading.unit):
            break
        if (values != np.round(values)).any() or measures(heading.unit, "s"):
            return column, column + 1
        first = column + 1
    return None, first


def _step(lines: Lines, grid: Grid, timed: int | None) -> float | None:
    stated = stated_step(lines, grid.indices[0])
    if timed is None:
        return stated
    heading = grid.headings[timed]
    suffix = found["unit"] if (found := _TIME.match(heading.name)) else ""
    unit = heading.unit or (suffix if measures(suffix, "s") else "s")
    if not measures(unit, "s"):
        raise lines.refusal(grid.indices[0] - 1, f'"{unit}" is no unit of time. Use s or ms.')
    step = float(f"{even_step(lines, grid.values[:, timed], grid.indices) * float(unit_size(unit, 's')):.15g}")
    if stated and not math.isclose(stated, step, rel_tol=0.01):
        text = f"the times are {step:g} s apart, but the heading gives a step of {stated:g} s."
        raise lines.refusal(grid.indices[1], text)
    return step


def _channels(lines: Lines, grid: Grid, first: int, step: float | None) -> tuple[Channel, ...]:
    channels, others = [], []
    for heading, values in zip(grid.headings[first:], grid.values.T[first:]):
        unit = known_unit(heading.unit) or known_unit(heading.name)
        if not unit and (motion := other_motion(heading.unit) or _named_motion(heading)):
            others.append(motion)
            continue
        if not unit and not (heading.unit and len(grid.headings) > 1):
            unit = stated_unit(lines, grid.indices[0] - any(own.unit for own in grid.headings[first + 1 :]), values)
        channels.append(Channel(values, step, unit, heading.name if len(grid.headings) > first + 1 else ""))
    if not channels:
        raise not_acceleration(lines.source, others[0])
    return tuple(channels)


def _named_motion(heading: Heading) -> str:
    return other_motion(heading.name) if re.match(r"vel(oc|\b)|disp(l|\b)", heading.name, re.I) else ""
