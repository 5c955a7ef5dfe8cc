"""The results that are stored beside a model file: a zip of arrays and of one JSON index. Nothing in it is code."""

from __future__ import annotations

import io
import json
import zipfile
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

import numpy as np

from sbfem_gui.files.model_file import from_text, to_text
from sbfem_gui.files.stored_soil import StoredSoil, softening_from, stored_soil
from sbfem_gui.files.text import replacing
from sbfem_gui.model import limits
from sbfem_gui.model.derived.probes import in_space
from sbfem_gui.model.harmonics import MOTIONS
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.schema import decoded_as, encode
from sbfem_gui.model.values import Model
from sbfem_gui.model.variants import physics, sound_designs
from sbfem_gui.results.designs import ParameterStudy, Sweeping, matching
from sbfem_gui.results.findings import Findings, Kept
from sbfem_gui.results.lines import ACROSS, SURFACE, Line
from sbfem_gui.results.plots.plotting import Choices
from sbfem_gui.results.record import Answer, Block, Record
from sbfem_gui.results.solution import Solution
from sbfem_gui.results.state import COLUMNS, DISPLACEMENT, State

FORMAT = 2
# Where format 1 has each column but the last, the dilatation. −1 stands for zero.
FORMAT_1_COLUMNS = [0, 1, -1, 2, 3, 4, 10, -1, -1, 6, 7, 8, 9, -1, -1, 5]
INDEX = "index.json"
Arrays = dict[str, np.ndarray]


@dataclass(frozen=True)
class _Run:
    """`model` is the text of the model that was solved. Its arrays are named "<its number>/…"."""

    model: str
    blocks: int = 0
    warnings: tuple[_Remark, ...] = ()
    failures: tuple[_Remark, ...] = ()
    remarks: tuple[str, ...] = ()
    soil: StoredSoil | None = None


@dataclass(frozen=True)
class _Remark:
    frequency: float
    text: str


@dataclass(frozen=True)
class _Index:
    """`model` is the one that was saved. `kept` is the number of one of the `runs`."""

    model: str
    runs: tuple[_Run, ...] = ()
    kept: int | None = None
    kept_name: str = ""
    sweeping: Sweeping | None = None
    choices: Choices | None = None


def results_path(model_path: Path) -> Path:
    return model_path.with_name(f"{model_path.name}.results")


def save_results(findings: Findings, model: Model, model_path: Path) -> None:
    kept, study = findings.kept, findings.study
    every = [
        *findings.solutions.values(),
        *(study.solutions.values() if study else ()),
        *([kept.solution] if kept else ()),
    ]
    solutions = list(dict.fromkeys(every))
    runs, arrays = zip(*map(_stored, solutions))
    number, name = (solutions.index(kept.solution), kept.name) if kept else (None, "")
    index = _Index(to_text(model), runs, number, name, study.sweeping if study else None, findings.choices)
    with replacing(results_path(model_path)) as scratch, zipfile.ZipFile(scratch, "w") as archive:
        archive.writestr(INDEX, json.dumps({"format": FORMAT, **encode(index)}), zipfile.ZIP_DEFLATED)
        for number, own in enumerate(arrays):
            for name, array in own.items():
                with archive.open(f"{number}/{name}.npy", "w", force_zip64=True) as file:
                    np.lib.format.write_array(file, array, allow_pickle=False)


def open_results(model: Model, model_path: Path) -> tuple[Findings, str]:
    """Those that are of this very model, and a note for the user if some are not or if the file is damaged."""
    path = results_path(model_path)
    if not path.is_file():
        return Findings(), ""
    try:
        with zipfile.ZipFile(path) as archive:
            findings, is_same = _read(archive, model)
    except Exception as error:  # A damaged archive makes zipfile and NumPy raise almost anything.
        cause = str(error) if isinstance(error, _Unreadable) else "is damaged"
        return Findings(), f"{path.name} {cause}, so the stored results are not shown. Press Solve."
    return findings, "" if is_same else "The model has changed since its results were stored. Press Solve."


class _Unreadable(Exception):
    """Its text reads after the file's name."""


def _stored(solution: Solution) -> tuple[_Run, Arrays]:
    record = solution.record
    answers, blocks = list(record.answers.values()), list(record.blocks)
    arrays = {
        "answers": np.array([(own.frequency, own.unknowns, own.error) for own in answers], dtype=float),
        "motion": np.array([own.footing_motion for own in answers], dtype=complex),
        "impedance": np.array([own.impedance for own in answers], dtype=complex),
    }
    if record.surface:
        arrays |= {"surface/x": record.surface.x, "surface/points": record.surface.points}
    for number, (points, state) in enumerate(blocks):
        own = {"points": points, "frequencies": state.frequencies, "values": state.values, "errors": state.errors}
        arrays |= {f"{number}/{name}": array for name, array in own.items()}
    warnings, failures = (tuple(_Remark(*pair) for pair in own) for own in (record.warnings, record.failures.items()))
    soil, coefficients = stored_soil(record)
    return _Run(
        to_text(solution.source), len(blocks), warnings, failures, tuple(record.remarks), soil
    ), arrays | coefficients


def _read(archive: zipfile.ZipFile, model: Model) -> tuple[Findings, bool]:
    """Also returns whether the model is the one that was saved."""
    if sum(entry.file_size for entry in archive.infolist()) > limits.RESULTS_BYTES:
        raise _Unreadable(f"unpacks to more than the limit of {limits.RESULTS_BYTES // 10**6:,} MB")
    content = json.loads(archive.read(INDEX))
    if (version := content.pop("format")) > FORMAT:
        raise _Unreadable("is from a newer version of the program")
    index: _Index = decoded_as(_Index, content)
    solutions = [_solution(_arrays(archive, number, version), run) for number, run in enumerate(index.runs)]
    saved = from_text(index.model)
    is_same = _essence(saved) == _essence(model)
    found = {name: own for name, design in sound_designs(model).items() if (own := matching(solutions, design))}
    kept = Kept(index.kept_name, solutions[index.kept]) if index.kept is not None and is_same else None
    return Findings(found, kept, _study(index.sweeping, model, solutions), index.choices or Choices()), is_same


def _essence(model: Model) -> list[Model]:
    return [physics(design) for design in sound_designs(model).values()]


def _study(sweeping: Sweeping | None, model: Model, solutions: list[Solution]) -> ParameterStudy | None:
    try:
        models = sweeping.models(model) if sweeping else {}
    except InputError:
        return None
    found = {key: own for key, design in models.items() if (own := matching(solutions, design))}
    return ParameterStudy(sweeping, found) if sweeping and found and len(found) == len(models) else None


def _arrays(archive: zipfile.ZipFile, number: int, version: int) -> Arrays:
    """Of one run, in today's layout. Reading each whole has the archive verify its checksum."""
    names = (PurePosixPath(name) for name in archive.namelist() if name.startswith(f"{number}/"))
    arrays = {
        str(name.relative_to(str(number)).with_suffix("")): np.lib.format.read_array(
            io.BytesIO(archive.read(str(name))), allow_pickle=False
        )
        for name in names
    }
    return arrays if version == FORMAT else {name: _with_z(name, array) for name, array in arrays.items()}


def _with_z(name: str, array: np.ndarray) -> np.ndarray:
    """Format 1 has complex points, three motions of a footing, and no more of z than σzz and εzz."""
    if name.endswith("points"):
        return in_space(array)
    if name in ("motion", "impedance") and array.size:
        return np.pad(array, [(0, 0)] * 2 + [(0, MOTIONS - 3)] * (array.ndim - 2))
    if name.endswith("values"):
        padded = np.concatenate([array, 0 * array[..., :1]], axis=-1)
        if array.shape[-1] == 2:
            return padded
        return np.concatenate([padded[..., FORMAT_1_COLUMNS], array[..., 2:3] + array[..., 3:4]], axis=-1)
    return array


def _solution(arrays: Arrays, run: _Run) -> Solution:
    model = from_text(run.model)
    record = _record(arrays, run, len(model.footings))
    record.remarks += run.remarks
    if run.soil:
        record.softening, record.misfits = softening_from(run.soil, arrays, model), run.soil.misfits
    return Solution(model, record)


def _record(arrays: Arrays, run: _Run, footings: int) -> Record:
    def array(name: str, kind: type, *shape: int) -> np.ndarray:
        """Another shape raises `ValueError`."""
        shaped: np.ndarray = arrays[name].astype(kind, casting="safe").reshape(shape)
        if shaped.size and arrays[name].shape != shaped.shape:
            raise ValueError
        return shaped

    figures = array("answers", float, -1, 3)
    motions = array("motion", complex, len(figures), footings, MOTIONS)
    impedances = array("impedance", complex, len(figures), footings, MOTIONS, MOTIONS)
    record = Record(
        {}, {own.frequency: own.text for own in run.failures}, [(own.frequency, own.text) for own in run.warnings]
    )
    for (frequency, unknowns, error), motion, impedance in zip(figures.tolist(), motions, impedances):
        record.answers[frequency] = Answer(
            frequency, int(unknowns), None if np.isnan(error) else error, motion, impedance
        )
    if "surface/x" in arrays:
        x = array("surface/x", float, -1)
        record.surface = Line(SURFACE, ACROSS, x, array("surface/points", float, len(x), 3))
    for block in range(run.blocks):
        points, frequencies = array(f"{block}/points", float, -1, 3), array(f"{block}/frequencies", float, -1)
        values = array(f"{block}/values", complex, len(frequencies), len(points), -1)
        if values.shape[-1] not in (DISPLACEMENT.stop, COLUMNS):
            raise ValueError
        errors = array(f"{block}/errors", float, len(frequencies), len(points), 2)
        record.blocks.append(Block(points, State(frequencies, values, errors)))
    return record
