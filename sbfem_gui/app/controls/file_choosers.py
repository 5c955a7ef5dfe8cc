"""Asking for a file to open or to write, in the folder that was last used."""

from __future__ import annotations

from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from sbfem_gui.app.controls.widgets import Button, ask
from sbfem_gui.app.state import storage

TABLES = "Tables (*.csv *.xlsx *.txt *.tsv *.dat);;All files (*)"


def choose_to_open(parent: QWidget, title: str, kinds: str) -> Path | None:
    name, _ = QFileDialog.getOpenFileName(parent, title, str(storage.settings().value("folder", "")), kinds)
    return _chosen(name)


def choose_several(parent: QWidget, title: str, kinds: str) -> list[Path]:
    names, _ = QFileDialog.getOpenFileNames(parent, title, str(storage.settings().value("folder", "")), kinds)
    return [path for name in names if (path := _chosen(name))]


def choose_to_save(parent: QWidget, title: str, name: str, kinds: dict[str, str]) -> Path | None:
    """`kinds` maps each suffix to its description. The path comes back with one of those suffixes."""
    filters = {f"{text} (*{suffix})": suffix for suffix, text in kinds.items()}
    safe = "".join("-" if character in '/\\:*?"<>|' else character for character in name)[:100]
    proposal = Path(str(storage.settings().value("folder", "")), safe + next(iter(kinds)))
    name, chosen = QFileDialog.getSaveFileName(parent, title, str(proposal), ";;".join(filters))
    path = _chosen(name)
    if path is None or path.suffix.lower() in kinds:
        return path
    path = path.with_name(path.name + filters.get(chosen, next(iter(kinds))))
    is_free = (
        not path.exists()
        or ask(parent, title, f"{path.name} exists. Replace it?", Button.Yes | Button.No) == Button.Yes
    )
    return path if is_free else None


def _chosen(name: str) -> Path | None:
    if name:
        storage.settings().setValue("folder", str(Path(name).parent))
    return Path(name) if name else None
