"""Giving soil its curves, by mouse and keys."""

from PySide6.QtWidgets import QApplication, QLabel, QScrollArea

from sbfem_gui import Curves
from sbfem_gui.app.controls.widgets import Label
from sbfem_gui.model.problems import Item
from tests.workflows.railway import paste_layers


def curves(user):
    return [user.model.materials[layer.material].curves for layer in user.model.layers]


def field(user, name):
    widget = user.window.bench.properties.form.inputs[name]
    user.wait(10)
    user.window.bench.properties.findChild(QScrollArea).ensureWidgetVisible(widget)
    return widget


def test_layers_get_curves_from_an_index_and_from_a_pasted_table(user):
    bench = user.window.bench
    grid, solver = bench.layers.grid, bench.solver_panel.basics.inputs
    paste_layers(user)
    user.pick(Item("layers", 0))
    assert grid.columnCount() == 7 and not field(user, "Curves").isVisible()
    user.choose(solver["Signal"], "Ricker")
    assert not solver["Soil softens"].isVisible()

    user.cell(grid, 0, 7, "30 %")
    user.fill(bench.layers.water.inputs["Water table"], "1.5")
    user.fill(field(user, "OCR"), "2")
    user.fill(field(user, "Mean stress"), "80")
    notes = [label for label in bench.properties.findChildren(Label) if label.isVisible()]
    assert all(label.height() >= label.heightForWidth(label.width()) for label in notes if label.wordWrap())
    clay = Curves(plasticity=30, ocr=2, stress=80e3)
    assert curves(user) == [clay, None, None] and user.model.ground.water_depth == 1.5

    def paste(dialog):
        QApplication.clipboard().setText("0,0001\t1\t1\n0,02\t0,5\t10\n0,3\t0,1\t20")
        user.click(dialog.buttons["Paste"])
        assert not dialog.accept_button.isEnabled() and "unit of column 1" in dialog.outcome.text()
        user.choose(dialog.units[0], "Percent")
        assert "one half at a strain of 0.02 %" in dialog.outcome.text()
        for place, text in enumerate(("1", "0.05", "24")):
            user.cell(dialog.grid, 5, place, text)
        user.click(dialog.accept_button)

    user.pick(Item("layers", 1))
    with user.answering(paste):
        user.choose(field(user, "Curves"), "Table")
    sand = Curves(strain=(1e-6, 2e-4, 3e-3, 1e-2), modulus=(1, 0.5, 0.1, 0.05), damping=(0.01, 0.1, 0.2, 0.24))
    assert curves(user) == [clay, sand, None] and grid.item(1, 7).text() == "table"

    user.pick(Item("layers", 0))
    with user.answering("Cancel"):
        user.choose(field(user, "Curves"), "Table")
    assert field(user, "Curves").currentText() == "Darendeli"

    user.fill(solver["Strain ratio"], "0.5")
    user.click(solver["Soil softens"])
    assert not solver["Strain ratio"].isVisible()
    user.click(bench.solver_panel.expander)
    user.choose(bench.solver_panel.advanced.inputs["Scheme"], "Central")
    assert (user.model.solver.strain_ratio, user.model.solver.softening) == (0.5, False)
    user.press(*["Ctrl+Z"] * 4)
    assert curves(user) == [clay, None, None]


def test_a_number_stays_on_the_line_of_its_unit(qapp):
    label = Label("For 8 s. Up to 12 Hz, in 3 layers.")
    assert QLabel.text(label) == "For 8\xa0s. Up to 12\xa0Hz, in 3 layers."
