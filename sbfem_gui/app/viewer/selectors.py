"""The choices of field and frequency, which the viewer and the plots each show and both obey."""

from __future__ import annotations

from functools import partial

from PySide6.QtWidgets import QMenu, QToolButton

from sbfem_gui.app.controls.widgets import Choice, Label, action, tool_button
from sbfem_gui.app.state.solving import Solving
from sbfem_gui.app.state.viewing import Viewing, same_duration
from sbfem_gui.model.values import Model
from sbfem_gui.results.display.view import fields_of, moving_field, still_fields_of
from sbfem_gui.results.quantities import FIELDS


def field_selector(viewing: Viewing, has_stills: bool = True) -> Choice:
    choice = Choice({}, lambda name: viewing.change(field=name), "The field to show")

    def refresh() -> None:
        model = viewing.solution.model if viewing.solution else Model()
        names = [*(still_fields_of(model) if has_stills else ()), *fields_of(model)]
        choice.set_options({name: FIELDS[name].label for name in names})
        choice.show_value(viewing.view.field if has_stills else moving_field(model, viewing.view))

    viewing.changed.connect(refresh)
    refresh()
    return choice


def frequency_selector(viewing: Viewing) -> Choice:
    choice = Choice({}, viewing.set_index, "The frequency to show").shrinkable(5)

    def refresh() -> None:
        solution = viewing.solution
        choice.set_options({i: f"{solution.model.frequencies[i]:g} Hz" for i in solution.solved()} if solution else {})
        choice.show_value(viewing.index)

    viewing.changed.connect(refresh)
    refresh()
    return choice


def variant_selector(solving: Solving) -> Choice:
    choice = Choice({}, solving.show, "The variant to show").shrinkable(8)

    def refresh() -> None:
        choice.set_options({name: name for name in solving.findings.solutions})
        choice.show_value(solving.shown_name)
        choice.setVisible(choice.count() > 1)

    solving.updated.connect(refresh)
    choice.hide()
    return choice


def beside_button(solving: Solving, viewing: Viewing) -> QToolButton:
    button = tool_button("compare", "Show another variant beside this one, at the same phase and scale")
    button.setMenu(menu := QMenu(button))

    def fill() -> None:
        others = {name: f"Beside {name}" for name in solving.findings.solutions if name != solving.shown_name}
        menu.clear()
        for name, text in ({"": "Alone"} | others).items():
            menu.addAction(own := action(menu, text.replace("&", "&&"), partial(viewing.set_beside, name)))
            own.setCheckable(True)
            shown, other = solving.solution, solving.findings.solutions.get(name)
            if shown and other and shown.grid and not same_duration(shown.model, other.model):
                own.setText(f"{own.text()} (its signal has another duration)")
                own.setEnabled(False)
            own.setChecked(name == (viewing.beside if viewing.beside in others else ""))

    menu.aboutToShow.connect(fill)
    solving.updated.connect(lambda: button.setVisible(len(solving.findings.solutions) > 1))
    button.hide()
    return button


def stale_banner(solving: Solving) -> Label:
    banner = Label("Out of date: the model has changed since this was solved. Press Solve.")
    banner.setStyleSheet("background: #ffe08a; color: #3d2c00; padding: 5px; border-radius: 3px;")
    banner.setVisible(False)
    solving.status_changed.connect(lambda: banner.setVisible(solving.is_stale))
    return banner
