"""Exports, in the background with progress and Cancel."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
from PySide6.QtCore import QObject, Qt
from PySide6.QtWidgets import QApplication, QProgressDialog, QWidget

from sbfem_gui.app.controls.file_choosers import choose_to_save
from sbfem_gui.app.controls.widgets import Button, Label, ask
from sbfem_gui.app.dialogs.picture import PictureDialog, PictureOptions
from sbfem_gui.app.shell.workbench import Workbench
from sbfem_gui.app.state.tasks import Task
from sbfem_gui.files.python_text import to_python
from sbfem_gui.files.tables.histories import TABLES, Receivers, suite_rows
from sbfem_gui.files.tables.writing import Cell, field_rows, impedance_rows, write_csv
from sbfem_gui.model.derived.probes import probe_table
from sbfem_gui.model.problems import InputError
from sbfem_gui.render.shot import FILM_FRAMES, Shot
from sbfem_gui.results.plots.plot import Plot
from sbfem_gui.results.solution import Solution
from sbfem_gui.runtime.monitor import Monitor

Writer = Callable[[Path, Monitor], object]
PNG, CSV = {".png": "PNG pictures"}, {".csv": "CSV tables"}


class Exporting(QObject):
    def __init__(self, window: QWidget, bench: Workbench) -> None:
        super().__init__(window)
        self._window, self._field, self._plots = window, bench.field_tab, bench.plots_tab
        self._document, self._solving, self._viewing = bench.document, bench.solving, bench.viewing
        self._options = {
            "picture": PictureOptions(1920, 1200),
            "film": PictureOptions(960, 600, frames=FILM_FRAMES),
            "film in time": PictureOptions(960, 600),
        }
        self.progress: QProgressDialog | None = None
        self.task = Task(self)
        self.task.progressed.connect(self._show_progress)
        self.task.busy_changed.connect(self._close_progress)
        self.task.finished.connect(lambda path: self._document.hinted.emit(f"Wrote {path}"))
        self.task.failed.connect(lambda message: ask(window, "The export failed", message))

    def picture(self) -> None:
        from sbfem_gui.render.images import save_picture

        if shot := self._shot("Export a picture", "picture"):
            phase = self._viewing.phase
            self.write("Export a picture", PNG, lambda path, monitor: save_picture(shot, phase, path, monitor))

    def four_phases(self) -> None:
        from sbfem_gui.render.images import save_four_phases

        if shot := self._shot("Export four phases", "picture"):
            self.write("Export four phases", PNG, lambda path, monitor: save_four_phases(shot, path, monitor))

    def film(self) -> None:
        from sbfem_gui.render.images import has_video, save_film

        kind = "film"
        if clock := self._viewing.clock:
            start, end, frames = clock.film()
            kind = "film in time"
            self._options[kind] = replace(
                self._options[kind], frames=frames, start=start, end=end, duration=clock.duration
            )
        if shot := self._shot("Export a film", kind):
            kinds = {".gif": "Looping GIF"} | ({".mp4": "MP4 video"} if has_video() else {})
            options = self._options[kind]
            phases = (clock.phase_at(options.start), clock.phase_at(options.end - options.start)) if clock else (0, 360)
            self.write(
                "Export a film", kinds, lambda path, monitor: save_film(shot, path, monitor, options.frames, *phases)
            )

    def copy(self) -> None:
        stage = self._field.stage
        if stage and stage.isVisible() and self.solution():
            QApplication.clipboard().setImage(stage.image())
            self._document.hinted.emit("The picture is on the clipboard.")
        elif not (stage and stage.isVisible()):
            self._document.refused.emit("Show the field first: there is no picture to copy.")

    def copy_as_python(self) -> None:
        QApplication.clipboard().setText(to_python(self._document.model))
        self._document.hinted.emit("A Python script that builds this model is on the clipboard.")

    def probe_values(self) -> None:
        self._at_probes(self._of_shown("Export values at the probes"), field_rows)

    def table(self, name: str) -> None:
        """One of the `TABLES`, at the probes."""
        title = self._of_shown(f"Export {TABLES[name].title.lower()}")
        self._at_probes(title, lambda *own: TABLES[name].rows(Receivers(*own)))

    def _of_shown(self, title: str) -> str:
        return title + f', of "{self._solving.shown_name}" alone' * (len(self._solving.findings.solutions) > 1)

    def mean_spectra(self) -> None:
        designs, solutions = self._solving.solved_designs, self._solving.findings.solutions
        self._at_probes("Export mean spectra", lambda _, __, monitor: suite_rows(designs, solutions, monitor))

    def _at_probes(self, title: str, rows: Callable[[Solution, np.ndarray, Monitor], Iterable[Sequence[Cell]]]) -> None:
        shown = self._solving.solution.model if self._solving.solution else self._document.model
        points = probe_table(replace(shown, probes=self._solving.probes))
        if not len(points):
            self._document.refused.emit("Pin a point with the Probe tool first.")
        elif solution := self.solution():
            self.write(title, CSV, lambda path, monitor: write_csv(path, rows(solution, points, monitor)))

    def impedance(self) -> None:
        if solution := self.solution():
            self.write("Export the impedance", CSV, lambda path, _: write_csv(path, impedance_rows(solution)))

    def fields(self) -> None:
        from sbfem_gui.files.vtk_file import write_vtk

        if solution := self.solution():
            is_series = solution.grid or len(solution.model.frequencies) > 1
            kinds = {".pvd": "ParaView series"} if is_series else {".vtu": "VTK grid"}
            distance = self._viewing.view.far_distance
            self.write("Export for ParaView", kinds, lambda path, monitor: write_vtk(solution, path, distance, monitor))

    def plot(self) -> None:
        from sbfem_gui.render.figures import PLOT_KINDS, save_plot

        if plot := self._plot():
            self.write("Export the plot", PLOT_KINDS, lambda path, _: save_plot(plot, path))

    def curves(self) -> None:
        if plot := self._plot():
            self.write("Export the curves", CSV, lambda path, _: write_csv(path, plot.rows()))

    def report(self) -> None:
        shot, plotting = self._field.shot(), self._plots.plotting()
        if shot is None or self.solution() is None:
            return
        makers = [self._plots.maker(plotting, *wanted) for wanted in plotting.for_report()]

        def write(path: Path, monitor: Monitor) -> None:
            from sbfem_gui.render.report.writing import write_report

            plots = []
            for make, share in zip(makers, monitor.part(0, 0.4).shares([1.0] * len(makers))):
                try:
                    plots.append(make(share))
                except InputError as error:
                    plots.append(Plot("", [], [f"A plot is missing here. {error}"]))
            write_report(plotting, shot, plots, path, monitor.part(0.4, 1))

        self.write("Export a report", {".html": "HTML pages"}, write)

    def solution(self) -> Solution | None:
        """The one to export, if the user still wants it."""
        solution, question = self._solving.solution, None
        if self._solving.is_stale:
            question = (
                "Out of date",
                "The model has changed since it was solved. Export the results of the earlier model?",
            )
        elif solution and solution.provisional_count:
            question = "Provisional", "Some results are provisional: their error is not yet known. Export them anyway?"
        if question and ask(self._window, *question, Button.Yes | Button.Cancel) != Button.Yes:
            return None
        return solution

    def write(self, title: str, kinds: dict[str, str], writer: Writer) -> None:
        path = choose_to_save(self._window, title, self._document.name, kinds)
        if path is None:
            return
        self.task.start(lambda monitor: writer(path, monitor) or path)
        self.progress = QProgressDialog("", "Cancel", 0, 100, self._window, autoClose=False, autoReset=False)
        self.progress.setLabel(Label(f"Writing {path.name}…"))
        self.progress.setMinimumWidth(380)
        self.progress.setWindowTitle(title)
        self.progress.setWindowModality(Qt.WindowModality.WindowModal)
        self.progress.canceled.connect(self.task.cancel)
        self.progress.show()

    def _plot(self) -> Plot | None:
        return self._plots.plot if self._solving.solution is None or self.solution() else None

    def _shot(self, title: str, kind: str) -> Shot | None:
        shot = self._field.shot()
        if shot is None or self.solution() is None:
            return None
        dialog = PictureDialog(self._window, title, self._options[kind])
        if not dialog.confirmed():
            return None
        self._options[kind] = options = dialog.draft.value
        return replace(shot, size=(options.width, options.height), is_transparent=options.is_transparent)

    def _show_progress(self, fraction: float) -> None:
        if self.progress:
            self.progress.setValue(round(100 * fraction))

    def _close_progress(self) -> None:
        if self.progress:
            progress, self.progress = self.progress, None
            progress.reset()  # Or its own timer would show it again, over a message.
            progress.hide()
            progress.deleteLater()
