"""Drives the window as a person does: every action is a mouse or key event."""

import time
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import QEventLoop, QPoint, QPointF, Qt, QTimer
from PySide6.QtGui import QKeySequence, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QFileDialog, QLineEdit, QMenu, QProgressDialog

from sbfem_gui import Results
from sbfem_gui.app.state.tasks import Task

LEFT, RIGHT, MIDDLE = Qt.MouseButton.LeftButton, Qt.MouseButton.RightButton, Qt.MouseButton.MiddleButton
NONE, SHIFT, CONTROL = (
    Qt.KeyboardModifier.NoModifier,
    Qt.KeyboardModifier.ShiftModifier,
    Qt.KeyboardModifier.ControlModifier,
)


class User:
    def __init__(self, qtbot, window):
        self.window, self.document, self.canvas = window, window.document, window.bench.model_tab.canvas
        window.show()
        qtbot.waitExposed(window)
        self.activate()

    @property
    def model(self):
        return self.document.model

    def wait(self, milliseconds):
        """In an event loop, since `QTest.qWait` keeps the GIL and starves the workers."""
        loop = QEventLoop()
        QTimer.singleShot(milliseconds, loop.quit)
        loop.exec()

    def wait_until(self, condition):
        deadline = time.monotonic() + 120
        while not condition():
            assert time.monotonic() < deadline
            self.wait(5)

    def activate(self):
        self.window.activateWindow()
        self.wait_until(self.window.isActiveWindow)

    def mouse(self, send, widget, position, *arguments):
        """Through the top-level window, so that a hidden or covered widget gets nothing."""
        send(widget.window().windowHandle(), *arguments, widget.mapTo(widget.window(), position))
        QApplication.processEvents()

    def click(self, widget, position=None, button=LEFT, modifier=NONE):
        self.wait(1)
        assert widget.isVisible()
        is_box = isinstance(widget, QAbstractButton) and widget.inherits("QCheckBox")
        position = position or (QPoint(8, widget.height() // 2) if is_box else widget.rect().center())
        self.mouse(QTest.mouseClick, widget, position, button, modifier)

    def drag_in(self, widget, start, end, button=LEFT, modifier=NONE, release=True):
        self.mouse(QTest.mousePress, widget, start, button, modifier)
        for position in ((start + end) / 2, end):
            self.mouse(QTest.mouseMove, widget, position)
        if release:
            self.mouse(QTest.mouseRelease, widget, end, button, modifier)

    def pixel(self, point):
        return self.canvas.viewport.at(complex(*point)).toPoint()

    def pixel_in_field(self, point):
        """Where the viewer draws an undeformed point."""
        stage = self.window.bench.field_tab.stage
        pixel = stage.scene.pixel_of(point) / stage.devicePixelRatioF()
        return QPoint(round(pixel.real), round(stage.plotter.height() - pixel.imag))

    def click_at(self, *points, button=LEFT, modifier=NONE):
        for point in points:
            self.click(self.canvas, self.pixel(point), button, modifier)

    def drag(self, start, end, **options):
        self.drag_in(self.canvas, self.pixel(start), self.pixel(end), **options)

    def scroll(self, position, notches, widget=None):
        place = QPointF(position)
        event = QWheelEvent(
            place,
            place,
            QPoint(),
            QPoint(0, 120 * notches),
            Qt.MouseButton.NoButton,
            NONE,
            Qt.ScrollPhase.NoScrollPhase,
            False,
        )
        QApplication.sendEvent(widget or self.canvas, event)

    def press(self, *shortcuts):
        for shortcut in shortcuts:
            keys = QKeySequence(shortcut)[0]
            QTest.keyClick(QApplication.focusWidget() or self.window, keys.key(), keys.keyboardModifiers())
            QApplication.processEvents()

    def type(self, *lines):
        for line in lines:
            for character in line:
                QTest.keyClick(QApplication.focusWidget() or self.window, character)
            self.press("Return")

    def fill(self, field, text):
        self.click(field)
        self.press("Ctrl+A", "Del")
        self.type(text)

    def set(self, **values):
        """Fills fields of Properties, named by the start of their label."""
        for start, text in values.items():
            inputs = self.window.bench.properties.form.inputs
            self.fill(
                next(
                    field
                    for label, field in inputs.items()
                    if label.replace(" ", "_").startswith(start) and "," not in label
                ),
                text,
            )

    def choose(self, choice, text):
        self.click(choice)
        view = choice.view()
        index = choice.model().index(next(i for i in range(choice.count()) if choice.itemText(i).startswith(text)), 0)
        view.scrollTo(index)
        view.setCurrentIndex(index)
        QTest.keyClick(view, Qt.Key.Key_Return)
        QApplication.processEvents()

    def tool(self, name):
        self.click(self.window.menus.toolbar.widgetForAction(self.window.menus.actions[name]))

    def menu(self, name):
        """Opens the menus down to an action, and clicks it."""
        path, bar = [self.window.menus.actions[name]], self.window.menuBar()
        assert path[0].isEnabled()
        while path[0] not in bar.actions():
            path.insert(0, next(m for m in bar.findChildren(QMenu) if path[0] in m.actions()).menuAction())
        holder = bar
        for action in path:
            self.wait_until(holder.isVisible)
            position, following = holder.actionGeometry(action).center(), action.menu()
            QTest.mouseClick(holder, LEFT, NONE, position)
            holder = following
        QApplication.processEvents()

    def pick(self, item):
        tree = self.window.bench.tree
        tree.scrollToItem(tree.rows[item])
        self.click(tree.viewport(), tree.visualItemRect(tree.rows[item]).center())

    def tick(self, listing, row):
        box = listing.visualItemRect(listing.item(row))
        self.click(listing.viewport(), QPoint(box.left() + 10, box.center().y()))

    def cell(self, grid, row, column, text=None):
        """Types into a cell of a table or, with no text, clicks its tick."""
        grid.scrollToItem(grid.item(row, column))
        box = grid.visualItemRect(grid.item(row, column))
        self.click(grid.viewport(), QPoint(box.left() + 10, box.center().y()))
        if text is not None:
            self.type(text)

    def show_tab(self, index):
        bar = self.window.bench.tabs.tabBar()
        self.click(bar, bar.tabRect(index).center())

    def open_half_space(self):
        """Half of one, drawn by hand."""
        self.window.filing.open(Path(__file__).parents[1] / "inputs" / "half-space.sbfem", is_example=True)
        self.wait(30)

    def open_example(self, title):
        self.click(self.window.start_page.examples[title])

    def settle(self):
        def is_idle():
            self.wait(30)
            waiting = any(
                timer.isActive() and timer.isSingleShot() and timer.interval() < 500
                for timer in self.window.findChildren(QTimer)
            )
            return not waiting and not any(task.is_busy for task in self.window.findChildren(Task))

        self.wait_until(is_idle)

    def solve(self):
        self.click(self.window.bench.solver_panel.solve_button)
        self.settle()
        assert not self.window.solving.message
        self.window.bench.field_tab.player.is_playing and self.click(self.window.bench.field_tab.player.button)
        return Results(self.window.solving.solution)

    @contextmanager
    def answering(self, *answers):
        """Answers each dialog that opens: a button's text, a file's path, or a function. Yields the dialogs' texts."""
        pending, seen, errors, timer = list(answers), [], [], QTimer(interval=20)

        def answer():
            dialog = QApplication.activeModalWidget()
            if dialog is None or isinstance(dialog, QProgressDialog):
                return
            try:
                seen.append(dialog.text() if hasattr(dialog, "text") else dialog.windowTitle())
                self._answer(dialog, pending.pop(0))
            except Exception as error:
                errors.append(error)
                dialog.reject()

        timer.timeout.connect(answer)
        timer.start()
        try:
            yield seen
            self.wait_until(lambda: not pending or bool(errors))
        finally:
            timer.stop()
        if errors:
            raise errors[0]
        self.settle()
        if self.window.isVisible():
            self.activate()

    def _answer(self, dialog, reply):
        dialog.activateWindow()
        self.wait_until(dialog.isActiveWindow)
        if callable(reply):
            reply(dialog)
        elif isinstance(dialog, QFileDialog):
            entry = dialog.findChild(QLineEdit, "fileNameEdit")
            entry.setText(str(reply))
            QTest.keyClick(entry, Qt.Key.Key_Return)
        else:
            buttons = dialog.findChildren(QAbstractButton)
            QTest.mouseClick(next(b for b in buttons if reply.lower() in b.text().replace("&", "").lower()), LEFT)
