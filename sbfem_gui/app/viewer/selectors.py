"""The choices of field and frequency, which the viewer and the plots each show and both obey."""

from __future__ import annotations

from sbfem_gui.app.controls.widgets import Choice, Label
from sbfem_gui.app.state.solving import Solving
from sbfem_gui.app.state.viewing import Viewing
from sbfem_gui.results.quantities import QUANTITIES


def field_selector(viewing: Viewing) -> Choice:
    options = {name: quantity.label for name, quantity in QUANTITIES.items()}
    choice = Choice(options, lambda name: viewing.change(field=name), "The field to show")
    viewing.changed.connect(lambda: choice.show_value(viewing.view.field))
    choice.show_value(viewing.view.field)
    return choice


def frequency_selector(viewing: Viewing) -> Choice:
    choice = Choice({}, viewing.set_index, "The frequency to show").shrinkable(7)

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


def stale_banner(solving: Solving) -> Label:
    banner = Label("Out of date: the model has changed since this was solved. Press Solve.")
    banner.setStyleSheet("background: #ffe08a; color: #3d2c00; padding: 5px; border-radius: 3px;")
    banner.setVisible(False)
    solving.status_changed.connect(lambda: banner.setVisible(solving.is_stale))
    return banner
