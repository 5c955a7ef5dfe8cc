"""Records from files: for the model, for one variant, or a whole suite."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from sbfem_gui.app.controls.file_choosers import choose_several, choose_to_open
from sbfem_gui.app.controls.widgets import Button, ask
from sbfem_gui.app.shell.filing import Filing
from sbfem_gui.app.state.document import Document
from sbfem_gui.files.records.reading import open_record
from sbfem_gui.files.records.record import Record
from sbfem_gui.model.edits.layers import new_site
from sbfem_gui.model.edits.signals import with_record
from sbfem_gui.model.edits.suites import with_suite_member, with_variant_signal
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.signals import has_record
from sbfem_gui.model.values import Model, Signal
from sbfem_gui.model.variants import base_name


class RecordImporting:
    def __init__(self, window: QWidget, document: Document, filing: Filing) -> None:
        self._window, self._document, self._filing = window, document, filing

    def for_model(self, path: Path | None = None) -> None:
        """With no model open, it shakes a new site."""
        if not (record := self._chosen_record(path)):
            return
        is_open = self._document.model != Model()
        if shaken := self._with_record(self._document.model if is_open else new_site(), record, "Read a record"):
            if not is_open:
                self._filing.new(new_site())
            self._document.apply("Use a record", lambda _: shaken)

    def for_variant(self, index: int) -> None:
        model = self._document.model
        title = f'A record for "{model.variants[index].name}"'
        if (record := self._chosen_record()) and (
            changed := self._with_record(model, record, title, lambda own: with_variant_signal(model, index, own))
        ):
            self._document.apply("Give a variant a record", lambda _: changed)

    def suite(self) -> None:
        """A variant for each file. If the model has no record yet, the first becomes its own."""
        model = before = self._document.model
        records = self._read_records(choose_several(self._window, "Read a suite of records", "All files (*)"))
        for done, (name, record) in enumerate(records):
            title, place = (
                f"Record {done + 1} of {len(records)}: {record.source}",
                partial(with_suite_member, model, name, base=base_name(model)),
            )
            if longer := self._with_record(model, record, title, place if has_record(model) else None):
                model = longer
            elif done and self._agrees("Read a suite of records", f"Keep the {done} taken so far?"):
                break
            else:
                return
        self._document.apply("Add a suite of records", lambda _: model)
        if records:
            count, first = len(model.variants) - len(before.variants), not has_record(before)
            text = f"Variants added: {count}." + " The first record is that of the model as drawn." * first
            self._document.hinted.emit(
                text + " A record that is there already is not added again." * (count + first < len(records))
            )

    def _chosen_record(self, path: Path | None = None) -> Record | None:
        chosen = path or choose_to_open(self._window, "Read a record", "All files (*)")
        return next((record for _, record in self._read_records([chosen] if chosen else [])), None)

    def _read_records(self, paths: list[Path]) -> list[tuple[str, Record]]:
        """Each with its file's name. The suffix counts only where it tells the files apart."""
        records, refusals, stems = [], [], [path.stem for path in paths]
        for path in paths:
            try:
                records.append((path.stem if stems.count(path.stem) == 1 else path.name, open_record(path)))
            except InputError as error:
                refusals.append(str(error))
        if refusals and not records:
            ask(self._window, "Cannot read the record", "\n".join(refusals))
        elif refusals and not self._agrees("Cannot read every record", "\n".join(["Go on without these?", *refusals])):
            return []
        return records

    def _with_record(
        self, model: Model, record: Record, title: str, place: Callable[[Signal], Model] | None = None
    ) -> Model | None:
        """If the user takes it. It becomes the model's own, unless `place` gives it to a variant."""
        from sbfem_gui.app.dialogs.record import RecordDialog

        dialog = RecordDialog(self._window, record, model, is_for_variant=place is not None)
        dialog.setWindowTitle(title)
        if not dialog.confirmed() or not dialog.signal:
            return None
        try:
            return place(dialog.signal) if place else with_record(model, dialog.signal, dialog.outcrop.isChecked())
        except InputError as error:
            ask(self._window, "Cannot use the record", str(error))
            return None

    def _agrees(self, title: str, question: str) -> bool:
        return ask(self._window, title, question, Button.Yes | Button.No) == Button.Yes
