"""The size and the background of an exported picture or film."""

from __future__ import annotations

from dataclasses import dataclass

from PySide6.QtWidgets import QWidget

from sbfem_gui.app.controls.form import Draft, attribute
from sbfem_gui.app.controls.widgets import column
from sbfem_gui.app.dialogs.base import Dialog
from sbfem_gui.render.shot import LARGEST_IMAGE, MOST_FRAMES


@dataclass(frozen=True)
class PictureOptions:
    """`frames` is 0 for a still."""

    width: int
    height: int
    is_transparent: bool = False
    frames: int = 0


class PictureDialog(Dialog):
    def __init__(self, parent: QWidget, title: str, options: PictureOptions) -> None:
        super().__init__(parent, title, "Export…")
        self.draft = Draft(options)
        form = self.draft.form
        for side in ("width", "height"):
            form.number(f"{side.capitalize()} (pixels)", "", *attribute(side, 64, LARGEST_IMAGE), whole=True)
        if options.frames:
            form.number("Frames in a cycle", "", *attribute("frames", 2, MOST_FRAMES), whole=True)
        form.choice(
            "Background", {False: "White", True: "Transparent"}, *attribute("is_transparent"), "An MP4 is always white."
        )
        form.refresh(options)
        self.arrange(column(form))
        self.setMinimumWidth(320)
