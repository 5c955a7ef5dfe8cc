"""Autosave. Each window locks its own file, so an unlocked one was left behind by a crash."""

from __future__ import annotations

import json
import uuid
from collections.abc import Iterator
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer

from sbfem_gui.app.state.document import Document
from sbfem_gui.app.state.storage import data_folder
from sbfem_gui.files.model_file import from_text, to_text
from sbfem_gui.files.text import write_text
from sbfem_gui.model.checks.entries import unknown_points
from sbfem_gui.model.problems import refuse_blocking
from sbfem_gui.model.values import Model

DELAY_MILLISECONDS = 1000


def _lock(file: Path) -> QLockFile:
    lock = QLockFile(str(file.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # Only the death of its process frees it, however old it is.
    return lock


@dataclass
class Orphan:
    """`model` is None if the file is damaged."""

    model: Model | None
    original: Path | None
    file: Path


def orphans() -> Iterator[Orphan]:
    """The newest whole one first, and the damaged ones last. They stay locked while they are being offered."""
    with ExitStack() as locks:
        found = []
        for file in (data_folder() / "recovery").glob("[!.]*.json"):
            if (lock := _lock(file)).tryLock(0):
                locks.callback(lock.unlock)
                with suppress(OSError):
                    found.append((file.stat().st_mtime, _read(file)))
        yield from (orphan for _, orphan in sorted(found, key=lambda pair: (pair[1].model is None, -pair[0])))


def _read(file: Path) -> Orphan:
    content = file.read_bytes()
    try:
        entries = json.loads(content)
        model = from_text(entries["model"])
        refuse_blocking(unknown_points(model))
        return Orphan(model, Path(entries["path"]) if entries.get("path") else None, file)
    except Exception:  # Whatever is wrong with this one, the others must still be offered.
        return Orphan(None, None, file)


def set_aside(file: Path) -> Path:
    """So that it is neither lost nor reported again."""
    with suppress(OSError):
        return file.replace(file.with_suffix(".damaged"))
    return file


class Autosave(QObject):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document, self._has_failed = document, False
        self.file = data_folder() / "recovery" / f"{uuid.uuid4().hex}.json"
        self._lock = _lock(self.file)
        self._timer = QTimer(self, singleShot=True, interval=DELAY_MILLISECONDS)
        self._timer.timeout.connect(self.write)
        document.changed.connect(self._schedule)
        document.identity_changed.connect(self._schedule)

    def write(self) -> bool:
        document = self._document
        try:
            if document.is_modified:
                self.file.parent.mkdir(parents=True, exist_ok=True)
                if not self._lock.isLocked():
                    self._lock.tryLock(0)
                write_text(self.file, json.dumps({"path": str(document.path or ""), "model": to_text(document.model)}))
            else:
                self.discard()
        except OSError as error:
            if not self._has_failed:
                document.refused.emit(f"Autosave is not working, so save often. {error}")
            self._has_failed = True
            return False
        return True

    def discard(self) -> None:
        self._timer.stop()
        with suppress(OSError):
            self.file.unlink()
        self._lock.unlock()

    def _schedule(self) -> None:
        if not self._timer.isActive():
            self._timer.start()
