"""The main window. It only puts the parts together."""

from __future__ import annotations

from pathlib import Path

from PySide6.QtCore import QByteArray, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QIcon, QKeyEvent
from PySide6.QtOpenGLWidgets import QOpenGLWidget
from PySide6.QtWidgets import QMainWindow, QStackedWidget, QWidget

from sbfem_gui.app.controls.widgets import configured
from sbfem_gui.app.editor.select_tools import SelectTool
from sbfem_gui.app.shell.exporting import Exporting
from sbfem_gui.app.shell.filing import Filing
from sbfem_gui.app.shell.importing import Importing
from sbfem_gui.app.shell.menus import Menus
from sbfem_gui.app.shell.resources import RESOURCES
from sbfem_gui.app.shell.start_page import StartPage
from sbfem_gui.app.shell.status import Status
from sbfem_gui.app.shell.workbench import Workbench
from sbfem_gui.app.state import storage
from sbfem_gui.app.state.document import Document
from sbfem_gui.app.state.solving import Solving
from sbfem_gui.app.state.tasks import stop_all_tasks
from sbfem_gui.app.state.viewing import Viewing
from sbfem_gui.app.viewer.opengl import has_opengl
from sbfem_gui.model.values import Model


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        configured(self, acceptDrops=True, windowIcon=QIcon(str(RESOURCES / "icons" / "sbfem-gui.svg")))
        self.document = Document(self)
        self.solving = Solving(self.document)
        self.viewing = Viewing(self.solving)
        self.filing = Filing(self, self.document, self.solving, lambda path: self.importing.records.for_model(path))
        self.importing: Importing = Importing(self, self.document, self.filing)
        self.pages, self.bench = QStackedWidget(), Workbench(self.document, self.solving, self.viewing)
        self.exporting = Exporting(self, self.bench)
        self.menus = Menus(self, self.bench, self.filing, self.importing, self.exporting, self.close_model)
        self.status = Status(self.document)
        self.start_page = StartPage(
            [
                self.menus.actions[name]
                for name in ("New site", "New model", "New from a template", "Open", "Import a drawing")
            ]
        )
        self.pages.addWidget(self.start_page)
        self.pages.addWidget(self.bench)
        self.setCentralWidget(self.pages)
        self.addToolBar(self.menus.toolbar)
        self.setStatusBar(self.status)
        if has_opengl():
            QOpenGLWidget(self).hide()  # Without one from the start, adding the viewer would recreate the window.
        self._connect()
        self._restore_layout()
        self._show_page(self.start_page)

    def close_model(self) -> None:
        if self.filing.may_discard():
            self.document.reset(Model())
            self._show_page(self.start_page)

    def open_path(self, path: Path) -> None:
        self.importing.drawing(path) if path.suffix.lower() == ".dxf" else self.filing.open(path)

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.filing.may_discard():
            event.ignore()
            return
        settings = storage.settings()
        settings.setValue("geometry", self.saveGeometry())
        self.bench.save_layout(settings)
        self.hide()
        stop_all_tasks(self)
        for timer in self.findChildren(QTimer):
            timer.stop()
        self.filing.autosave.discard()
        self.bench.field_tab.close_stage()
        self.document.history.blockSignals(True)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self.bench.model_tab.isVisible():
            self.bench.model_tab.canvas.back_out()
            self.bench.model_tab.canvas.setFocus()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        path = next(Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile())
        event.acceptProposedAction()
        # Later, so that a question about unsaved work does not hold up the program that the file came from.
        QTimer.singleShot(0, self, lambda: self.open_path(path))

    def _connect(self) -> None:
        document, canvas, menus = self.document, self.bench.model_tab.canvas, self.menus
        self.start_page.example_chosen.connect(lambda path: self.filing.open(path, is_example=True))
        self.start_page.file_chosen.connect(self.filing.open)
        self.importing.adding.connect(
            lambda: self.bench.use_tool(SelectTool) if self.bench.is_open else self.filing.new()
        )
        self.importing.added.connect(canvas.fit)
        self.bench.layers.paste_chosen.connect(self.importing.paste_layers)
        self.bench.layers.import_chosen.connect(self.importing.layers)
        self.bench.properties.table_chosen.connect(self.importing.curves)
        self.bench.solver_panel.record_chosen.connect(self.importing.records.for_model)
        self.bench.variants.record_chosen.connect(self.importing.records.for_variant)
        self.bench.variants.suite_chosen.connect(self.importing.records.suite)
        document.replaced.connect(self._show_model)
        document.identity_changed.connect(self._show_title)
        document.changed.connect(self._show_title)
        canvas.pointer_moved.connect(lambda place: self.status.show_position(place, canvas.viewport.grid_step))
        self.bench.problems.remedy_chosen.connect(lambda name: menus.actions[name].trigger())
        canvas.menu_requested.connect(menus.show_context)
        self.bench.tree.customContextMenuRequested.connect(
            lambda place: menus.show_context(self.bench.tree.mapToGlobal(place))
        )
        changes = document.selection_changed, document.history.changed, canvas.tool_changed
        for signal in (
            *changes,
            self.solving.status_changed,
            self.viewing.picture_changed,
            self.bench.plots_tab.plot_changed,
        ):
            signal.connect(lambda *_: menus.refresh())

    def _restore_layout(self) -> None:
        settings = storage.settings()
        self.resize(1340, 700)
        self.bench.restore_layout(settings)
        if isinstance(geometry := settings.value("geometry"), QByteArray):
            self.restoreGeometry(geometry)

    def _show_page(self, page: QWidget) -> None:
        self.pages.setCurrentWidget(page)
        self.menus.toolbar.setVisible(self.bench.is_open)
        self.status.setVisible(self.bench.is_open)
        self.menus.refresh()
        self._show_title()

    def _show_model(self) -> None:
        self._show_page(self.bench)
        self.bench.use_tool(SelectTool)
        self.status.position.clear()

    def _show_title(self) -> None:
        self.setWindowTitle(
            f"{self.document.name.replace('[*]', '')}[*] – sbfem-gui" if self.bench.is_open else "sbfem-gui[*]"
        )
        self.setWindowModified(self.document.is_modified)
