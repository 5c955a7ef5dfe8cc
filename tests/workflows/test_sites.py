"""Templates, drawings and pasted outlines, in the window."""

import math

import ezdxf
import pytest
from PySide6.QtWidgets import QApplication

from sbfem_gui.app.shell.start_page import examples
from sbfem_gui.geometry.arrangement import face_area
from sbfem_gui.model.edits.faces import faces_of
from tests.builders import INPUTS
from tests.workflows.test_files import drop, scribble


def test_start_page_shows_each_example_with_a_thumbnail(user):
    assert len(examples()) == 16
    assert all(not button.icon().pixmap(64).isNull() for button in user.window.start_page.examples.values())


def test_a_template_is_a_table_and_refuses_what_cannot_be(user):
    def fill_in(dialog):
        user.choose(dialog.kind, "Railway")
        before = dialog.preview.grab().toImage()
        user.fill(dialog.draft.form.inputs["Wall depth"], "950 cm")
        assert dialog.preview.grab().toImage() != before
        user.fill(dialog.draft.form.inputs["Load width"], "500")
        assert "narrower" in dialog.complaint.text()
        assert not dialog.accept_button.isEnabled()
        user.fill(dialog.draft.form.inputs["Load width"], "3")
        user.click(dialog.accept_button)

    with user.answering(fill_in):
        user.click(user.window.start_page.buttons["New from a template"])
    assert (user.model.parameters, len(user.model.layers), user.model.unbounded) == ({"depth": 9.5}, 3, ())
    assert not user.document.problems
    user.menu("Turn the table into subdomains")
    assert sorted(far.direction[0] for far in user.model.unbounded if far.direction)[::3] == [-1, 1]
    assert user.model.ground is None
    assert not user.document.problems


def test_a_dropped_drawing_shows_its_size_adds_to_the_model_and_can_be_undone(user, tmp_path):
    drawing = ezdxf.new(units=ezdxf.units.M)
    drawing.modelspace().add_circle((15_000, -10_000), 3000)
    drawing.saveas(tmp_path / "pipe.dxf")
    before = scribble(user)

    def read_as_millimetres(dialog):
        user.wait_until(lambda: dialog.drawing)
        assert "6000 m wide" in dialog.extent.text()
        user.choose(dialog.unit, "mm")
        assert "6 m wide" in dialog.extent.text()
        user.click(dialog.accept_button)

    with user.answering(read_as_millimetres):
        drop(user, tmp_path / "pipe.dxf")
    assert list(map(face_area, faces_of(user.model))) == pytest.approx([600 - 9 * math.pi, 9 * math.pi])
    user.press("Ctrl+Z")
    assert user.model == before


def test_the_layers_of_a_sheet_are_chosen_in_the_dialog(user):
    def keep_the_soil(dialog):
        user.wait_until(lambda: dialog.drawing)
        assert "9 faces" in dialog.extent.text()
        for row in range(dialog.layers.count()):
            user.tick(dialog.layers, row)
        user.wait_until(lambda: not dialog.task.is_busy)
        assert "no lines" in dialog.extent.text()
        assert not dialog.accept_button.isEnabled()
        user.tick(dialog.layers, 2)
        user.wait_until(lambda: dialog.drawing)
        assert "Layers left out: AXIS, FRAME, WATER" in dialog.notes.text()
        user.click(dialog.accept_button)

    with user.answering(keep_the_soil):
        drop(user, INPUTS / "sheet.dxf")
    assert list(map(face_area, faces_of(user.model))) == pytest.approx([326, 200])


def test_an_outline_is_pasted_from_a_spreadsheet_and_turned_into_cells(user):
    user.press("Ctrl+N")
    QApplication.clipboard().setText("x\ty\r\n0\t0\r\n0\t-8\r\n20\t-8\r\n20\t-2,5\r\n12\t-2,5\r\n8\t0\r\n")
    user.press("Ctrl+V", "Ctrl+A")
    user.menu("Turn cells into subdomains")
    assert len(user.model.subdomains) > 2
    assert all(part.centre for part in user.model.subdomains)
    assert sum(map(face_area, faces_of(user.model))) == pytest.approx(135)
    QApplication.clipboard().setText("no numbers here")
    user.press("Ctrl+V")
    assert "no rows of numbers" in user.window.status.hint.text()
