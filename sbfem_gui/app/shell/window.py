"""The main window. It only puts the parts together."""

from __future__ import annotations

from pathlib import Path

from PySide6.QtCore import QByteArray, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QIcon, QKeyEvent
from PySide6.QtOpenGLWidgets import QOpenGLWidget
from PySide6.QtWidgets import QMainWindow, QSplitter, QStackedWidget, QTabWidget, QWidget

from sbfem_gui.app.controls.entry_fields import unfinished_entry
from sbfem_gui.app.controls.icons import icon
from sbfem_gui.app.controls.widgets import action, configured
from sbfem_gui.app.editor.select_tools import SelectTool
from sbfem_gui.app.editor.tab import ModelTab
from sbfem_gui.app.editor.tool import Tool
from sbfem_gui.app.panels.problems import ProblemList
from sbfem_gui.app.panels.properties import Properties
from sbfem_gui.app.panels.solver import SolverPanel
from sbfem_gui.app.panels.tree import ModelTree
from sbfem_gui.app.plots.tab import PlotsTab
from sbfem_gui.app.shell.exporting import Exporting
from sbfem_gui.app.shell.filing import Filing
from sbfem_gui.app.shell.importing import Importing
from sbfem_gui.app.shell.menus import Menus
from sbfem_gui.app.shell.resources import RESOURCES
from sbfem_gui.app.shell.start_page import StartPage
from sbfem_gui.app.shell.status import Status
from sbfem_gui.app.state import storage
from sbfem_gui.app.state.document import Document
from sbfem_gui.app.state.solving import Solving
from sbfem_gui.app.state.tasks import stop_all_tasks
from sbfem_gui.app.state.viewing import Viewing
from sbfem_gui.app.viewer.opengl import has_opengl
from sbfem_gui.app.viewer.tab import FieldTab
from sbfem_gui.model.values import Model

SIZES = {"left": [270, 340], "middle": [560, 62], "main": [255, 820, 255]}


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        configured(self, acceptDrops=True, windowIcon=QIcon(str(RESOURCES / "icons" / "sbfem-gui.svg")))
        self.document = Document(self)
        self.solving = Solving(self.document)
        self.viewing = Viewing(self.solving)
        self.filing = Filing(self, self.document)
        self.importing = Importing(self, self.document, self.filing)
        self.solve_action = action(self, "Solve", self.solve, "F5|Ctrl+Return", tip="Solve at every frequency")
        self.solve_action.setIcon(icon("play", "#2e9e5b"))
        self.pages, self._workspace = QStackedWidget(), self._build_workspace()
        self.exporting = Exporting(self, self.document, self.solving, self.viewing, self.field_tab, self.plots_tab)
        self.menus, self.status = Menus(self), Status(self.document)
        self.start_page = StartPage(
            [self.menus.actions[name] for name in ("New model", "New from a template", "Open", "Import a drawing")]
        )
        self.pages.addWidget(self.start_page)
        self.pages.addWidget(self._workspace)
        self.setCentralWidget(self.pages)
        self.addToolBar(self.menus.toolbar)
        self.setStatusBar(self.status)
        if has_opengl():
            QOpenGLWidget(self).hide()  # Without one from the start, adding the viewer would recreate the window.
        self._connect()
        self._restore_layout()
        self._show_page(self.start_page)

    @property
    def is_working(self) -> bool:
        """Whether a model is open."""
        return self.pages.currentWidget() is self._workspace

    def solve(self) -> None:
        if complaint := unfinished_entry(self):
            self.document.refused.emit(f"Mend the field marked in red first. {complaint}")
        else:
            self.solving.start()

    def use_tool(self, tool: type[Tool]) -> None:
        self.tabs.setCurrentWidget(self.model_tab)
        self.model_tab.canvas.use(tool)
        self.model_tab.canvas.setFocus()

    def fit(self) -> None:
        self.field_tab.look("") if self.tabs.currentWidget() is self.field_tab else self.model_tab.canvas.fit()

    def zoom(self, factor: float) -> None:
        if self.model_tab.isVisible():
            self.model_tab.canvas.zoom(factor)
        elif (stage := self.field_tab.stage) and stage.isVisible():
            stage.zoom(factor)

    def close_model(self) -> None:
        if self.filing.may_discard():
            self.document.reset(Model())
            self._show_page(self.start_page)

    def open_path(self, path: Path) -> None:
        self.importing.drawing(path) if path.suffix.lower() == ".dxf" else self.filing.open(path)

    def reset_layout(self) -> None:
        for name, splitter in self._splitters.items():
            splitter.setSizes(SIZES[name])

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.filing.may_discard():
            event.ignore()
            return
        settings = storage.settings()
        settings.setValue("geometry", self.saveGeometry())
        for name, splitter in self._splitters.items():
            settings.setValue(f"splitters/{name}", splitter.saveState())
        self.hide()
        stop_all_tasks(self)
        for timer in self.findChildren(QTimer):
            timer.stop()
        self.filing.autosave.discard()
        self.field_tab.close_stage()
        self.document.history.blockSignals(True)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self.model_tab.isVisible():
            self.model_tab.canvas.back_out()
            self.model_tab.canvas.setFocus()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        path = next(Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile())
        event.acceptProposedAction()
        # Later, so that a question about unsaved work does not hold up the program that the file came from.
        QTimer.singleShot(0, self, lambda: self.open_path(path))

    def _build_workspace(self) -> QWidget:
        document = self.document
        self.tree, self.properties, self.problems = ModelTree(document), Properties(document), ProblemList(document)
        self.model_tab, self.field_tab = ModelTab(document), FieldTab(document, self.solving, self.viewing)
        self.plots_tab = PlotsTab(document, self.solving, self.viewing)
        self.solver_panel = SolverPanel(document, self.solving, self.solve_action)
        self.tabs = QTabWidget(documentMode=True)
        self.tabs.addTab(self.model_tab, "Model")
        self.tabs.addTab(self.field_tab, "Field")
        self.tabs.addTab(self.plots_tab, "Plots")
        left = _splitter(Qt.Orientation.Vertical, 0, self.tree, self.properties)
        middle = _splitter(Qt.Orientation.Vertical, 0, self.tabs, self.problems)
        main = _splitter(Qt.Orientation.Horizontal, 1, left, middle, self.solver_panel)
        self._splitters = {"left": left, "middle": middle, "main": main}
        return main

    def _connect(self) -> None:
        document, canvas, menus = self.document, self.model_tab.canvas, self.menus
        self.start_page.example_chosen.connect(lambda path: self.filing.open(path, is_example=True))
        self.start_page.file_chosen.connect(self.filing.open)
        self.importing.adding.connect(lambda: self.use_tool(SelectTool) if self.is_working else self.filing.new())
        self.importing.added.connect(canvas.fit)
        document.replaced.connect(self._show_model)
        document.identity_changed.connect(self._show_title)
        document.changed.connect(self._show_title)
        self.plots_tab.frequency_chosen.connect(lambda: self.tabs.setCurrentWidget(self.field_tab))
        self.solver_panel.summary.chosen.connect(self.viewing.set_index)
        self.viewing.changed.connect(lambda: self.solver_panel.summary.mark(self.viewing.index))
        self.solving.answered.connect(self._show_answer)
        self.tabs.currentChanged.connect(
            lambda: document.hinted.emit(canvas.tool.hint if self.model_tab.isVisible() else "")
        )
        canvas.pointer_moved.connect(lambda place: self.status.show_position(place, canvas.viewport.grid_step))
        canvas.menu_requested.connect(menus.show_context)
        self.tree.customContextMenuRequested.connect(lambda place: menus.show_context(self.tree.mapToGlobal(place)))
        changes = document.selection_changed, document.history.indexChanged, canvas.tool_changed
        for signal in (
            *changes,
            self.solving.status_changed,
            self.viewing.picture_changed,
            self.plots_tab.plot_changed,
        ):
            signal.connect(lambda *_: menus.refresh())

    def _restore_layout(self) -> None:
        settings = storage.settings()
        self.resize(1340, 700)
        self.reset_layout()
        if isinstance(geometry := settings.value("geometry"), QByteArray):
            self.restoreGeometry(geometry)
        for name, splitter in self._splitters.items():
            if isinstance(state := settings.value(f"splitters/{name}"), QByteArray):
                splitter.restoreState(state)

    def _show_page(self, page: QWidget) -> None:
        self.pages.setCurrentWidget(page)
        self.menus.toolbar.setVisible(self.is_working)
        self.status.setVisible(self.is_working)
        self.menus.refresh()
        self._show_title()

    def _show_model(self) -> None:
        self._show_page(self._workspace)
        self.use_tool(SelectTool)
        self.status.position.clear()

    def _show_title(self) -> None:
        self.setWindowTitle(
            f"{self.document.name.replace('[*]', '')}[*] – sbfem-gui" if self.is_working else "sbfem-gui[*]"
        )
        self.setWindowModified(self.document.is_modified)

    def _show_answer(self) -> None:
        if self.tabs.currentWidget() is self.model_tab and not self.model_tab.canvas.tool.is_busy:
            self.tabs.setCurrentWidget(self.field_tab)
            self.field_tab.setFocus()
            self.field_tab.player.play(True)


def _splitter(orientation: Qt.Orientation, stretching: int, *parts: QWidget) -> QSplitter:
    splitter = QSplitter(orientation, childrenCollapsible=False)
    for index, part in enumerate(parts):
        splitter.addWidget(part)
        splitter.setStretchFactor(index, int(index == stretching))
    return splitter
