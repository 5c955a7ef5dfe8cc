"""Values for curves. They go into a solution's record, and so outlast its fields."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from sbfem_gui.model.derived.probes import in_space
from sbfem_gui.model.signals import frequency_leaving
from sbfem_gui.model.values import Probe
from sbfem_gui.results.lines import Line, line_of
from sbfem_gui.results.record import Block
from sbfem_gui.results.solution import Solution
from sbfem_gui.results.state import State
from sbfem_gui.runtime.monitor import Monitor


def remembered(
    solution: Solution, points: np.ndarray, frequencies: Sequence[float], gradients: bool, monitor: Monitor
) -> State:
    """With the estimated errors. What is provisional is not kept."""
    points = in_space(points)
    state, is_found = solution.record.recall(points, frequencies, gradients)
    rows = [row for row, frequency in enumerate(frequencies) if not is_found[row] and solution.answer(frequency)]
    if rows:
        is_final = np.array([frequencies[row] in solution.record.answers for row in rows])
        new = solution.state(points, [frequencies[row] for row in rows], gradients, monitor, estimates=True)
        state.values[rows], state.errors[rows] = new.values, new.errors
        if is_final.any():
            final = State(new.frequencies[is_final], new.values[is_final], new.errors[is_final])
            solution.record.blocks.append(Block(points, final))
    return state


def line_in(solution: Solution, probe: Probe | None) -> Line:
    """The same points serve every frequency. Without a probe, the surface."""
    signal = solution.model.signal
    highest = frequency_leaving(signal, 0.5) if signal else max(solution.model.frequencies)
    if probe:
        return line_of(solution.topology, probe, highest)
    if solution.record.surface is None:
        solution.record.surface = line_of(solution.topology, None, highest)
    return solution.record.surface
