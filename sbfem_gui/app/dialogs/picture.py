"""The size and the background of an exported picture or film."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from PySide6.QtWidgets import QWidget

from sbfem_gui.app.controls.form import Draft, attribute
from sbfem_gui.app.controls.widgets import column
from sbfem_gui.app.dialogs.base import Dialog
from sbfem_gui.model.problems import InputError
from sbfem_gui.render.shot import LARGEST_IMAGE, MOST_FRAMES


@dataclass(frozen=True)
class PictureOptions:
    """`frames` is 0 for a still. A film in time runs from `start` to `end`, within a `duration`."""

    width: int
    height: int
    is_transparent: bool = False
    frames: int = 0
    start: float = 0.0
    end: float = 0.0
    duration: float = 0.0


class PictureDialog(Dialog):
    def __init__(self, parent: QWidget, title: str, options: PictureOptions) -> None:
        super().__init__(parent, title, "Export…")
        self.draft = Draft(options)
        form = self.draft.form
        for side in ("width", "height"):
            form.number(f"{side.capitalize()} (pixels)", "", *attribute(side, 64, LARGEST_IMAGE), whole=True)
        if options.duration:
            form.number("From", "s", *_film_end("start"))
            form.number("To", "s", *_film_end("end"))
        if options.frames:
            form.number(
                "Frames" if options.duration else "Frames in a cycle",
                "",
                *attribute("frames", 2, MOST_FRAMES),
                whole=True,
            )
        form.choice(
            "Background", {False: "White", True: "Transparent"}, *attribute("is_transparent"), "An MP4 is always white."
        )
        form.refresh(options)
        self.arrange(column(form))
        self.setMinimumWidth(320)


def _film_end(key: str) -> tuple[Any, Any]:
    get, put = attribute(key)

    def checked(options: PictureOptions, value: float) -> PictureOptions:
        options = put(options, value)
        if not 0 <= options.start < options.end <= options.duration:
            raise InputError(f"A film must run forward, between 0 and {options.duration:g} s.")
        return options

    return get, checked
