"""The page on which a model is worked on: the tabs, and the panels around them."""

from __future__ import annotations

from PySide6.QtCore import QByteArray, QSettings, Qt
from PySide6.QtWidgets import QSplitter, QTabWidget, QWidget

from sbfem_gui.app.controls.entry_fields import unfinished_entry
from sbfem_gui.app.controls.icons import icon
from sbfem_gui.app.controls.widgets import action
from sbfem_gui.app.editor.tab import ModelTab
from sbfem_gui.app.editor.tool import Tool
from sbfem_gui.app.panels.layers import LayersPanel
from sbfem_gui.app.panels.problems import ProblemList
from sbfem_gui.app.panels.properties import Properties
from sbfem_gui.app.panels.solver import SolverPanel
from sbfem_gui.app.panels.tree import ModelTree
from sbfem_gui.app.panels.variants import VariantsPanel
from sbfem_gui.app.plots.tab import PlotsTab
from sbfem_gui.app.state.checking import Checking
from sbfem_gui.app.state.document import Document
from sbfem_gui.app.state.solving import Solving
from sbfem_gui.app.state.viewing import Viewing
from sbfem_gui.app.viewer.tab import FieldTab

SIZES = {"left": [270, 340], "middle": [560, 62], "main": [255, 820, 255]}


class Workbench(QSplitter):
    def __init__(self, document: Document, solving: Solving, viewing: Viewing) -> None:
        super().__init__(Qt.Orientation.Horizontal, childrenCollapsible=False)
        self.document, self.solving, self.viewing = document, solving, viewing
        self.solve_action = action(self, "Solve", self.solve, "F5|Ctrl+Return", tip="Solve at every frequency")
        self.solve_action.setIcon(icon("play", "#2e9e5b"))
        self.tree, self.properties = ModelTree(document), Properties(document)
        self.problems = ProblemList(document, Checking(document, solving), self)
        self.model_tab, self.field_tab = ModelTab(document), FieldTab(document, solving, viewing)
        self.plots_tab = PlotsTab(document, solving, viewing)
        self.layers, self.variants = LayersPanel(document), VariantsPanel(document)
        self.model_tab.add_drawer("Layers", "layers-triple-outline", "The ground as a table of layers", self.layers)
        self.model_tab.add_drawer("Variants", "compare-horizontal", "Parameters, and designs to compare", self.variants)
        self.solver_panel = SolverPanel(document, solving, self.solve_action)
        self.tabs = QTabWidget(documentMode=True)
        self.tabs.addTab(self.model_tab, "Model")
        self.tabs.addTab(self.field_tab, "Field")
        self.tabs.addTab(self.plots_tab, "Plots")
        left = _filled(QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False), 0, self.tree, self.properties)
        middle = _filled(QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False), 0, self.tabs, self.problems)
        self._splitters = {"left": left, "middle": middle, "main": _filled(self, 1, left, middle, self.solver_panel)}
        self._connect()

    @property
    def is_open(self) -> bool:
        """Whether a model is open, and not the start page."""
        return not self.isHidden()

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

    def reset_layout(self) -> None:
        for name, splitter in self._splitters.items():
            splitter.setSizes(SIZES[name])

    def save_layout(self, settings: QSettings) -> None:
        for name, splitter in self._splitters.items():
            settings.setValue(f"splitters/{name}", splitter.saveState())

    def restore_layout(self, settings: QSettings) -> None:
        self.reset_layout()
        for name, splitter in self._splitters.items():
            if isinstance(state := settings.value(f"splitters/{name}"), QByteArray):
                splitter.restoreState(state)

    def _connect(self) -> None:
        self.plots_tab.frequency_chosen.connect(lambda: self.tabs.setCurrentWidget(self.field_tab))
        self.solver_panel.summary.chosen.connect(self.viewing.set_index)
        self.viewing.changed.connect(lambda: self.solver_panel.summary.mark(self.viewing.index))
        self.solving.answered.connect(self._show_answer)
        self.solving.restored.connect(lambda: self.tabs.setCurrentWidget(self.plots_tab))
        self.document.replaced.connect(lambda: self.model_tab.open_drawer("Layers" * bool(self.document.model.ground)))
        self.tabs.currentChanged.connect(
            lambda: self.document.hinted.emit(self.model_tab.canvas.tool.hint if self.model_tab.isVisible() else "")
        )

    def _show_answer(self) -> None:
        if self.tabs.currentWidget() is self.model_tab and not self.model_tab.canvas.tool.is_busy:
            self.tabs.setCurrentWidget(self.field_tab)
            self.field_tab.setFocus()
            self.field_tab.player.start_once()


def _filled(splitter: QSplitter, stretching: int, *parts: QWidget) -> QSplitter:
    for index, part in enumerate(parts):
        splitter.addWidget(part)
        splitter.setStretchFactor(index, int(index == stretching))
    return splitter
