"""A form whose rows read from, and write to, one immutable value."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from operator import attrgetter
from typing import Any, Generic, TypeVar

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QCheckBox, QFormLayout, QPushButton, QWidget

from sbfem_gui.app.controls.entry_fields import Field, number_field
from sbfem_gui.app.controls.widgets import Choice, Label, column, configured, holding, push_button, row
from sbfem_gui.model.problems import InputError

Value = TypeVar("Value")
Getter = Callable[[Value], Any]
Setter = Callable[[Value, Any], Value]


class Form(QWidget, Generic[Value]):
    """`apply` takes a description and an edit, and raises `InputError` to refuse it.

    In a form of a model, any number may be an expression of its `parameters`.
    """

    def __init__(self, apply: Callable[[str, Callable[[Value], Value]], object]) -> None:
        super().__init__()
        self._apply = apply
        self._refreshers: list[Callable[[Value], object]] = []
        self.parameters: Mapping[str, float] = {}
        self.inputs: dict[str, Any] = {}
        self._rows = QFormLayout(self)
        self._rows.setContentsMargins(0, 0, 0, 0)
        self._rows.setVerticalSpacing(4)
        self._rows.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)

    def refresh(self, value: Value) -> None:
        self.parameters = getattr(value, "parameters", {})
        for refresher in self._refreshers:
            refresher(value)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """When rows appear, Qt squeezes the notes into the old height, and leaves them so as the form grows."""
        self._rows.invalidate()

    def number(
        self, label: str, unit: str, get: Getter[Value], put: Setter[Value], tip: str = "", **options: Any
    ) -> Field:
        return self.field(
            label,
            number_field(unit, self.committer(label, put), tip, parameters=lambda: self.parameters, **options),
            get,
        )

    def text(self, label: str, get: Getter[Value], put: Setter[Value]) -> Field:
        return self.field(label, Field(str.strip, str, self.committer(label, put)), get)

    def field(self, label: str, field: Field, get: Getter[Value]) -> Field:
        self._refreshers.append(lambda value: field.show_value(get(value)))
        self._add_fields(label, {label: field})
        return field

    def pair(
        self, label: str, unit: str, get: Getter[Value], put: Setter[Value], tip: str = "", blank: str = ""
    ) -> None:
        """x and y. With `blank`, emptying either clears both."""

        def part(axis: int) -> Field:
            def put_one(value: Value, number: float | None) -> Value:
                pair = list(get(value) or (0.0, 0.0))
                pair[axis] = number
                return put(value, None if number is None else tuple(pair))

            field = number_field(
                unit,
                self.committer(label, put_one),
                f"{tip} Its {'xy'[axis]}.".strip(),
                blank,
                parameters=lambda: self.parameters,
            )
            self._refreshers.append(lambda value: field.show_value((get(value) or (None, None))[axis]))
            return field

        self._add_fields(f"{label} x, y", {f"{label} x": part(0), f"{label} y": part(1)})

    def choice(
        self, label: str, options: Mapping[Any, str], get: Getter[Value], put: Setter[Value], tip: str = ""
    ) -> Choice:
        choice = Choice(options, self.committer(label, put), tip).shrinkable()
        self._refreshers.append(lambda value: choice.show_value(get(value)))
        self.add(label, choice)
        return choice

    def check(self, label: str, get: Getter[Value], put: Setter[Value], tip: str = "") -> QCheckBox:
        box = configured(QCheckBox(label.replace("&", "&&")), toolTip=tip)
        box.clicked.connect(self.committer(label, put))
        self.wide(label, box, lambda value: box.setChecked(bool(get(value))))
        return box

    def note(self, text: str | Callable[[Value], str], tone: str = "faint") -> Label:
        label = Label(text if isinstance(text, str) else "", tone)
        if callable(text):
            self._refreshers.append(lambda value: label.say(text(value)))
        self._rows.addRow(label)
        return label

    def button(self, text: str, edit: Callable[[Value], Value], tip: str = "") -> QPushButton:
        complaint = Label(tone="error")

        def run() -> None:
            try:
                self._apply(text, edit)
            except InputError as error:
                complaint.say(str(error))

        self.inputs[text] = button = push_button(text, run, tip)
        self._rows.addRow(holding(column(button, complaint)))
        complaint.hide()
        self._refreshers.append(lambda _: complaint.say(""))
        return button

    def add(self, label: str, widget: QWidget) -> None:
        self.inputs[label] = widget
        widget.setAccessibleName(label)
        self._rows.addRow(Label(label, wraps=False), widget)

    def wide(self, name: str, widget: QWidget, refresh: Callable[[Value], object] = lambda _: None) -> None:
        """A row without a label."""
        self.inputs[name] = widget
        self._refreshers.append(refresh)
        self._rows.addRow(widget)

    def show_when(self, widget: QWidget, is_shown: Callable[[Value], object]) -> None:
        self._refreshers.append(lambda value: self._rows.setRowVisible(widget, bool(is_shown(value))))

    def committer(self, label: str, put: Setter[Value]) -> Callable[[Any], object]:
        return lambda new: self._apply(f"Change {label[:1].lower()}{label[1:]}", lambda value: put(value, new))

    def _add_fields(self, label: str, fields: dict[str, Field]) -> None:
        self.add(label, fields[label] if label in fields else holding(row(*fields.values())))
        self.inputs |= fields
        complaint = Label(tone="error")
        self._rows.addRow(complaint)
        self._rows.setRowVisible(complaint, False)

        def show(_: str) -> None:
            complaint.setText(" ".join(field.complaint for field in fields.values()).strip())
            self._rows.setRowVisible(complaint, bool(complaint.text()))

        for field in fields.values():
            field.complained.connect(show)


class Draft(Generic[Value]):
    """A value that a dialog's form edits before anything is done with it."""

    def __init__(self, value: Value, changed: Callable[[], object] = lambda: None) -> None:
        self.value, self._changed = value, changed
        self.form: Form[Value] = Form(self.apply)

    def apply(self, _: str, edit: Callable[[Value], Value]) -> None:
        self.value = edit(self.value)
        self.form.refresh(self.value)
        self._changed()


def attribute(name: str, low: float | None = None, high: float | None = None) -> tuple[Any, Any]:
    """The getter and the setter of a dataclass's field, which may have to lie in a range."""

    def put(value: Any, new: Any) -> Any:
        return replace(value, **{name: within(new, low, high)})

    return attrgetter(name), put


def within(number: Any, low: float | None, high: float | None) -> Any:
    if number is not None and ((low is not None and number < low) or (high is not None and number > high)):
        is_tiny = low is not None and 0 < low < 1e-20
        least = "positive" if is_tiny else f"at least {low:g}"
        raise InputError(
            f"It must be {least}." if high is None or is_tiny else f"It must lie between {low:g} and {high:g}."
        )
    return number
