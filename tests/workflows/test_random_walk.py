"""Random clicks, keys, undos, solves and cancels. pytest-qt fails the test on any exception,
and the fixture on any thread or widget left behind. WALK_SEED picks another walk, and WALK_STEPS a longer one."""

import os
import random

import pytest
from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QAbstractItemView, QApplication, QComboBox, QSlider

from sbfem_gui.app.controls.entry_fields import Field
from sbfem_gui.files.model_file import from_text, to_text
from sbfem_gui.model.schema import evaluated
from tests.workflows.user import CONTROL, LEFT, MIDDLE, NONE, RIGHT, SHIFT

STEPS = int(os.environ.get("WALK_STEPS", 750))
KEYS = [
    *"SSSPRCAKIMFLUGBW",
    "Esc",
    "Esc",
    "Return",
    "Del",
    "Backspace",
    "Space",
    "Home",
    "F5",
    "Ctrl+.",
    "Ctrl+1",
    "Ctrl+1",
]
KEYS += [f"Ctrl+{key}" for key in "ZZZZYAJBIDMH23"]
TEXTS = ["", "0", "1", "-3", "0,25", "1,234", "12", "20; -10", "@5; 5", "1e30", "1e-30", "<b>x", "5 mm", "7<45", "A"]


def close_whatever_opened():
    if opened := QApplication.activePopupWidget() or QApplication.activeModalWidget():
        opened.close()


def place_in(widget, chance):
    return QPoint(chance.randrange(widget.width()), chance.randrange(widget.height()))


def on_canvas(user, chance):
    def place():
        sketch = user.document.sketch
        curve = chance.choice(list(sketch.edges.values())) if sketch.edges and chance.random() < 0.6 else None
        pixel = curve and user.canvas.viewport.to_screen(curve.point(chance.choice([0, 0.3, 0.5])))
        return (
            QPoint(int(pixel.real), int(pixel.imag))
            if pixel and user.canvas.viewport.shows(pixel, 0)
            else place_in(user.canvas, chance)
        )

    gesture, modifier = chance.random(), chance.choice([NONE] * 6 + [SHIFT, CONTROL])
    if gesture < 0.6:
        # Not `user.click`, which insists on a visible canvas: a solve may end, and show the field, at any moment.
        user.wait(1)
        user.mouse(QTest.mouseClick, user.canvas, place(), LEFT, modifier)
    elif gesture < 0.85:
        user.drag_in(user.canvas, place(), place(), modifier=modifier)
    elif gesture < 0.92:
        user.drag_in(user.canvas, *[place()] * 2, button=chance.choice([RIGHT, MIDDLE]))
    else:
        user.scroll(place(), chance.choice([-1, 1]))


def on_a_control(user, chance):
    kinds = QAbstractButton, QComboBox, QSlider, QAbstractItemView, Field
    shown = [
        w for w in user.window.findChildren(chance.choice(kinds)) if w.isEnabled() and not w.visibleRegion().isEmpty()
    ]
    if not shown:
        return
    control = chance.choice(shown)
    if isinstance(control, Field):
        control.setFocus()
        user.press("Ctrl+A", "Del")
        user.type(chance.choice(TEXTS))
        user.press("Esc")
    elif isinstance(control, QComboBox):
        QTest.keyClick(control, chance.choice([Qt.Key.Key_Up, Qt.Key.Key_Down]))
    else:
        user.mouse(QTest.mouseClick, control, place_in(control, chance), LEFT, NONE)


@pytest.mark.parametrize("example", ["Load on a half-space", "Open trench"])
def test_random_walk(user, example):
    chance, doorman = random.Random(int(os.environ.get("WALK_SEED", 0))), QTimer(interval=5)
    doorman.timeout.connect(close_whatever_opened)
    doorman.start()
    user.open_example(example)
    user.fill(user.window.bench.solver_panel.basics.inputs["Hz"], "4; 6")
    user.document.reset(user.model)
    start, edits = user.model, 0
    for step in range(STEPS):
        before, kind = user.model, chance.random()
        if step % 150 == 0:
            user.document.history.go_to(0)
            assert user.model == start
            user.press("Esc", "Ctrl+1", "Home", "F5")
            user.settle()
        elif kind < 0.4 and user.canvas.isVisible():
            on_canvas(user, chance)
        elif kind < 0.6:
            on_a_control(user, chance)
        elif kind < 0.63:
            user.type(chance.choice(TEXTS[:10]))
        else:
            user.press(chance.choice(KEYS))
        close_whatever_opened()
        if not user.window.isActiveWindow() or not QApplication.focusWidget():
            user.activate()
            user.window.bench.tabs.setFocus()
        edits += user.model != before
    doorman.stop()
    assert edits > STEPS / 25
    assert user.window.solving.solution is not None
    # A formula that was moved has its value worked out anew, which may change the last digit.
    assert from_text(to_text(user.model)) == evaluated(user.model)
