"""The choices of a comparison: what it is against, how its levels are given, and the limit that they are held to."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from PySide6.QtWidgets import QWidget

from sbfem_gui.app.controls.entry_fields import rows_field
from sbfem_gui.app.controls.widgets import Choice, Label, column, row
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.units import decibel_references
from sbfem_gui.model.values import Pair
from sbfem_gui.results.plots.bands import ALL_CRITERIA, CRITERIA, OWN_LIMIT
from sbfem_gui.results.plots.plotting import LEVEL_KINDS, LINEAR, Plotting

MEASURES = {"rms": "Rms", "peak": "Peak"}
LIMITS = {"": "No limit", **{name: name for name in (ALL_CRITERIA, *CRITERIA, OWN_LIMIT)}}


class LevelControls(QWidget):
    """`choose` takes new values for fields of `Choices`."""

    def __init__(self, choose: Callable[..., None]) -> None:
        super().__init__()
        self._choose, self._unit = choose, ""
        self.against = Choice(
            {}, lambda name: choose(against=name), "The run that insertion losses are taken from"
        ).shrinkable(16)
        self.scale = Choice({}, lambda name: choose(scale=name), "What 0 dB stands for")
        self.measure = Choice(MEASURES, lambda name: choose(measure=name), "A sine's peak is 3 dB above its rms value")
        self.limit = Choice(LIMITS, lambda name: choose(limit=name), "A limit to lay over the levels")
        tip = "An rms value, such as 100 µm/s, or one for each frequency: 8: 100 µm/s; 80: 400 µm/s"
        self.own_limit = rows_field(lambda: self._unit, self._set_own_limit, tip)
        self.own_limit.setPlaceholderText("rms, such as 100 µm/s")
        self.complaint = Label(tone="error")
        self.complaint.hide()
        self.own_limit.complained.connect(self.complaint.say)
        self.setLayout(
            column(row(self.against, self.scale, self.measure, self.limit, (self.own_limit, 3), None), self.complaint)
        )

    def show_choices(self, plotting: Plotting) -> None:
        kind, choices = plotting.kind, plotting.choices
        is_level = kind in LEVEL_KINDS or choices.mode(kind) == "decibel"
        self._unit = (plotting.level_quantity if kind in LEVEL_KINDS else plotting.viewed.quantity).unit
        scales = {name: f"dB re {name}" for name in decibel_references(self._unit)}
        scales |= {LINEAR: "Not in dB"} if kind in LEVEL_KINDS else {}
        self.against.set_options(
            {"": "No insertion loss", **{run.name: f"Against {run.name}" for run in plotting.runs}}
        )
        self.scale.set_options(scales)
        self.own_limit.show_value(choices.own_limit if choices.limit_unit == self._unit else ())
        rows: list[tuple[Choice, Any, bool]] = [
            (
                self.against,
                plotting.against,
                len(plotting.runs) > 1 and kind in ("line", "response", "peaks", *LEVEL_KINDS),
            ),
            (self.scale, choices.scale if choices.scale in scales else next(iter(scales)), is_level),
            (self.measure, "rms" if choices.is_rms(kind) else "peak", is_level and not plotting.model.signal),
            (self.limit, choices.limit, kind == "bands"),
        ]
        for choice, value, is_shown in rows:
            choice.show_value(value)
            choice.setVisible(is_shown)
        self.own_limit.setVisible(kind == "bands" and choices.limit == OWN_LIMIT)
        self.setVisible(any(is_shown for *_, is_shown in rows))

    def _set_own_limit(self, rows: tuple[Pair, ...]) -> None:
        if any(value <= 0 or (len(rows) > 1 and frequency <= 0) for frequency, value in rows):
            raise InputError("A limit and its frequencies must be positive.")
        self._choose(own_limit=rows, limit_unit=self._unit)
