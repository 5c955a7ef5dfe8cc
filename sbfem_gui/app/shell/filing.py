"""New, Open and Save. Nothing replaces unsaved work without asking, and a bad file changes nothing."""

from __future__ import annotations

import time
from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import QWidget

from sbfem_gui.app.controls.entry_fields import unfinished_entry
from sbfem_gui.app.controls.file_choosers import choose_to_open, choose_to_save
from sbfem_gui.app.controls.widgets import Button, ask
from sbfem_gui.app.shell.recovery import Autosave, orphans, set_aside
from sbfem_gui.app.state import storage
from sbfem_gui.app.state.document import Document
from sbfem_gui.app.state.solving import Solving
from sbfem_gui.files.model_file import open_model, save
from sbfem_gui.files.records.reading import is_record
from sbfem_gui.files.results_file import open_results, save_results
from sbfem_gui.files.text import OutputError
from sbfem_gui.model.checks.entries import unknown_points
from sbfem_gui.model.problems import InputError, refuse_blocking
from sbfem_gui.model.values import Model
from sbfem_gui.runtime.monitor import Monitor

MODELS = "Models (*.sbfem);;All files (*)"


# A solve that is this quick can be done again.
QUICK_SECONDS = 5.0
# How long saving waits for the curves of probes that were pinned since the solve.
PATIENCE_SECONDS = 2.0


class Filing:
    """A record that is opened in place of a model goes to `open_record`."""

    def __init__(
        self, window: QWidget, document: Document, solving: Solving, open_record: Callable[[Path], object]
    ) -> None:
        self._window, self._document, self._solving, self._open_record = window, document, solving, open_record
        self.autosave = Autosave(document)

    def new(self, model: Model | None = None, is_saved: bool = True) -> None:
        if self.may_discard():
            self._document.reset(model or Model(frequencies=(10.0,)), None, is_saved)

    def open(self, path: Path | None = None, is_example: bool = False) -> None:
        """An example opens as an unnamed copy, so that saving cannot overwrite it."""
        path = path or choose_to_open(self._window, "Open a model", MODELS)
        if path is None:
            return
        if is_record(path):
            self._open_record(path)
            return
        try:
            model, note = open_model(path)
            refuse_blocking(unknown_points(model))
        except InputError as error:
            ask(self._window, "Cannot open the model", str(error))
            return
        if self.may_discard():
            if not is_example:
                storage.remember_file(path)
            self._document.reset(model, None if is_example else path)
            self._solving.restore(*open_results(model, path))
            if note:
                ask(self._window, "An old kind of text", f"{note}\nSaving will write it as UTF-8.")

    def save(self) -> bool:
        return self._write(self._document.path) if self._document.path else self.save_as()

    def save_as(self) -> bool:
        path = choose_to_save(self._window, "Save the model", self._document.name, {".sbfem": "Models"})
        return path is not None and self._write(path)

    def may_discard(self) -> bool:
        unfinished_entry(self._window)
        if not self._document.is_modified and not self._has_results_to_lose():
            return True
        question = f'Save the {"changes to" if self._document.is_modified else "results of"} "{self._document.name}"?'
        answer = ask(self._window, "Unsaved changes", question, Button.Save | Button.Discard | Button.Cancel)
        return self.save() if answer == Button.Save else answer == Button.Discard

    def offer_recovery(self) -> None:
        for orphan in orphans():
            if orphan.model is None:
                text = "Some unsaved work from an earlier run is damaged, and cannot be recovered."
                ask(self._window, "Recover unsaved work", f"{text} It is kept as {set_aside(orphan.file)}.")
                continue
            name = orphan.original.name if orphan.original else orphan.model.title or "an unnamed model"
            question = (
                f'The program stopped with unsaved changes to "{name}". Recover them?\nCancel keeps them for next time.'
            )
            answer = ask(self._window, "Recover unsaved work", question, Button.Yes | Button.Discard | Button.Cancel)
            if answer == Button.Discard:
                orphan.file.unlink(missing_ok=True)
            elif answer == Button.Yes and self.may_discard():
                self._document.reset(orphan.model, orphan.original, is_saved=False)
                if self.autosave.write():
                    orphan.file.unlink(missing_ok=True)
                return

    def _has_results_to_lose(self) -> bool:
        """Those of an example are not worth a question, unless they took some work."""
        findings = self._solving.findings
        took_work = (
            findings.kept or findings.study or sum(own.seconds for own in findings.solutions.values()) > QUICK_SECONDS
        )
        return self._solving.is_unsaved and not self._solving.is_stale and bool(self._document.path or took_work)

    def _write_results(self, path: Path) -> bool:
        deadline = time.monotonic() + PATIENCE_SECONDS
        findings = self._solving.current(Monitor(cancelled=lambda: time.monotonic() > deadline))
        try:
            if findings.solutions or findings.kept or findings.study:
                save_results(findings, self._document.model, path)
        except OutputError as error:
            ask(
                self._window, "Cannot save the results", f"{error}\nThe model is saved, and its results are still open."
            )
            return False
        self._solving.is_unsaved = False
        return True

    def _write(self, path: Path) -> bool:
        unfinished_entry(self._window)
        try:
            save(self._document.model, path)
        except OutputError as error:
            ask(self._window, "Cannot save the model", f"{error}\nYour work is still open. Save it somewhere else.")
            return False
        storage.remember_file(path)
        self._document.mark_saved(path)
        self.autosave.discard()
        return self._write_results(path)
