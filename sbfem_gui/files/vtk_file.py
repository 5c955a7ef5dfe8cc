"""The fields for ParaView: a .vtu, or a .pvd that lists one for each frequency or time."""

from __future__ import annotations

import base64
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from functools import partial
from html import escape
from pathlib import Path
from typing import NamedTuple

import numpy as np

from sbfem_gui.files.text import replacing
from sbfem_gui.results.display.skin import swept
from sbfem_gui.results.display.surface import Surface
from sbfem_gui.results.display.tiling import surface_of
from sbfem_gui.results.sampling import Samples
from sbfem_gui.results.solution import Solution
from sbfem_gui.results.state import State
from sbfem_gui.runtime.monitor import Monitor

TRIANGLE, WEDGE = 5, 13
WEDGES_ROUND = 24
MOST_INSTANTS = 200
# ParaView's order for a symmetric tensor.
TENSOR = ("XX", "YY", "ZZ", "XY", "YZ", "XZ")
TENSOR_ORDER = [0, 1, 3, 2, 4, 5]
_TYPES = {"float64": "Float64", "int64": "Int64", "uint8": "UInt8"}


def write_vtk(solution: Solution, path: Path, distance: float, monitor: Monitor) -> Path:
    """Returns the file to open. No file appears until all are written."""
    steps = _instants(solution, distance, monitor) if solution.grid else _frequencies(solution, distance, monitor)
    is_series = len(solution.model.frequencies) > 1 or bool(solution.grid) or path.suffix.lower() == ".pvd"
    stem = path.stem if path.suffix.lower() in (".vtu", ".pvd") else path.name
    main = path.with_name(stem + (".pvd" if is_series else ".vtu"))
    parts = [path.with_name(f"{stem}_{step.number:04}.vtu") for step in steps] if is_series else [main]
    with ExitStack() as files:
        if is_series:
            listing = _collection([(step.value, part.name) for step, part in zip(steps, parts)])
            files.enter_context(replacing(main)).write_text(listing, encoding="utf-8")
        for done, (step, part) in enumerate(zip(steps, parts)):
            monitor.report(done / len(steps))
            with files.enter_context(replacing(part)).open("w", encoding="ascii") as file:
                file.writelines(step.text())
    return main


class _Step(NamedTuple):
    """A frequency or a time."""

    number: int
    value: float
    text: Callable[[], Iterator[str]]


def _surface(solution: Solution, index: int, distance: float, monitor: Monitor) -> Surface:
    coarser = 2 if solution.model.is_revolved else 1
    return surface_of(solution, index, distance, True, Monitor(cancelled=monitor.cancelled), coarser)


def _frequencies(solution: Solution, distance: float, monitor: Monitor) -> list[_Step]:
    def text(index: int) -> Iterator[str]:
        surface = _surface(solution, index, distance, monitor)
        return _grid(surface, surface.samples, _array("frequency", surface.samples.frequencies), _complex_arrays)

    return [_Step(index + 1, solution.model.frequencies[index], partial(text, index)) for index in solution.solved()]


def _instants(solution: Solution, distance: float, monitor: Monitor) -> list[_Step]:
    """Over the span of a film."""
    surface = _surface(solution, 0, distance, monitor)
    clock = surface.clock
    assert clock
    start, end, frames = clock.film()

    def text(time: float) -> Iterator[str]:
        weights = np.array([clock.weights(clock.phase_at(time), derivative) for derivative in range(3)])
        return _grid(surface, surface.samples.mixed(weights), _array("time", np.array([time])), _real_arrays)

    times = np.linspace(start, end, min(frames, MOST_INSTANTS)).tolist()
    return [_Step(number, time, partial(text, time)) for number, time in enumerate(times, 1)]


def _collection(entries: list[tuple[float, str]]) -> str:
    lines = "".join(
        f'<DataSet timestep="{float(frequency)!r}" file="{escape(name)}"/>\n' for frequency, name in entries
    )
    return f'<?xml version="1.0"?>\n<VTKFile type="Collection"><Collection>\n{lines}</Collection></VTKFile>\n'


def _array(name: str, values: np.ndarray, components: tuple[str, ...] = ()) -> str:
    content = values.astype(values.dtype.newbyteorder("<")).tobytes()
    names = "".join(f' ComponentName{index}="{component}"' for index, component in enumerate(components))
    shape = f'NumberOfComponents="{values[0].size}" NumberOfTuples="{len(values)}"{names}'
    text = base64.b64encode(len(content).to_bytes(8, "little") + content).decode()
    return f'<DataArray type="{_TYPES[values.dtype.name]}" Name="{name}" {shape} format="binary">{text}</DataArray>\n'


def _cells(surface: Surface, samples: Samples) -> tuple[np.ndarray, State, np.ndarray]:
    """Places, the state there, and rows of them: a plane section's triangles, or the wedges of a revolved solid."""
    count, turns = len(surface.points), WEDGES_ROUND if surface.is_revolved else 1
    points, angles = np.tile(np.arange(count), turns), np.repeat(np.arange(turns) * 2 * np.pi / turns, count)
    cells = surface.triangles + count * np.arange(turns)[:, None, None]
    if surface.is_revolved:
        cells = np.concatenate([cells, np.roll(cells, -1, axis=0)], axis=-1)
    places = swept(surface, surface.points[points] + surface.origin, angles)
    return places, samples.take(points).state(angles), cells.reshape(-1, cells.shape[-1])


def _tensors(state: State) -> tuple[np.ndarray, np.ndarray]:
    return state.strain[0][:, TENSOR_ORDER] * [1, 1, 1, 0.5, 0.5, 0.5], state.stress[0][:, TENSOR_ORDER]


def _complex_arrays(state: State) -> Iterator[str]:
    strain, stress = _tensors(state)
    for suffix, part in (("re", np.real), ("im", np.imag)):
        yield _array(f"displacement_{suffix}", part(state.displacement[0]))
        yield _array(f"strain_{suffix}", part(state.strain[0, :, :3]), ("xx", "yy", "xy"))
        yield _array(f"stress_{suffix}", part(state.stress[0, :, :3]), ("xx", "yy", "xy"))
        yield _array(f"strain_tensor_{suffix}", part(strain), TENSOR)
        yield _array(f"stress_tensor_{suffix}", part(stress), TENSOR)


def _real_arrays(state: State) -> Iterator[str]:
    """Its rows are the motion at one time, and two derivatives of that."""
    for name, values in zip(("displacement", "velocity", "acceleration"), state.displacement):
        yield _array(name, values.real)
    for name, values in zip(("strain_tensor", "stress_tensor"), _tensors(state)):
        yield _array(name, values.real, TENSOR)


def _grid(surface: Surface, samples: Samples, label: str, arrays: Callable[[State], Iterator[str]]) -> Iterator[str]:
    places, state, cells = _cells(surface, samples)
    count, owners = len(cells), np.resize(surface.owners, len(cells))
    yield '<?xml version="1.0"?>\n<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" '
    yield f'header_type="UInt64"><UnstructuredGrid>\n<FieldData>{label}</FieldData>\n'
    yield f'<Piece NumberOfPoints="{len(places)}" NumberOfCells="{count}">\n<PointData>\n'
    yield from arrays(state)
    if (samples.soil[:, 0] != 1).any():
        yield from map(_array, ("modulus_ratio", "damping_ratio"), np.resize(samples.soil, (len(places), 2)).T)
    yield f"</PointData>\n<CellData>{_array('subdomain', owners.astype(np.int64))}</CellData>\n"
    yield f"<Points>{_array('points', places)}</Points>\n<Cells>\n"
    yield _array("connectivity", cells.ravel().astype(np.int64))
    yield _array("offsets", cells.shape[1] * np.arange(1, count + 1, dtype=np.int64))
    yield _array("types", np.full(count, WEDGE if surface.is_revolved else TRIANGLE, dtype=np.uint8))
    yield "</Cells></Piece></UnstructuredGrid></VTKFile>\n"
