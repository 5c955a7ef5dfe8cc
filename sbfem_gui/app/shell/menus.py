"""The menus and the toolbar."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QPoint, QSize, Qt
from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QMainWindow, QMenu, QSizePolicy, QToolBar, QWidget

from sbfem_gui.app.controls.icons import icon
from sbfem_gui.app.controls.theme import THEMES, apply_theme
from sbfem_gui.app.controls.widgets import action
from sbfem_gui.app.dialogs.help import show_about, show_guide, show_shortcuts
from sbfem_gui.app.editor import condition_tools, select_tools, shape_tools, site_tools, wave_tool
from sbfem_gui.app.editor.commands import Commands
from sbfem_gui.app.editor.tool import Tool
from sbfem_gui.app.shell.exporting import Exporting
from sbfem_gui.app.shell.filing import Filing
from sbfem_gui.app.shell.importing import Importing
from sbfem_gui.app.shell.start_page import examples
from sbfem_gui.app.shell.workbench import Workbench
from sbfem_gui.app.state import storage
from sbfem_gui.files.tables.histories import TABLES
from sbfem_gui.model.edits.conditions import SUPPORT_KINDS
from sbfem_gui.model.edits.entries import PARTS
from sbfem_gui.model.edits.layers import new_site
from sbfem_gui.model.material_library import FIRST_MATERIAL, LIBRARY
from sbfem_gui.results.suites import suites_of

SHAPE_TOOLS: tuple[type[Tool], ...] = (
    select_tools.SelectTool,
    shape_tools.PolygonTool,
    shape_tools.RectangleTool,
    shape_tools.CircleTool,
    site_tools.BuildingTool,
    site_tools.PilesTool,
    site_tools.SurfaceTool,
    shape_tools.BendTool,
    shape_tools.SplitTool,
    shape_tools.PointTool,
)
MOVING_TOOLS: tuple[type[Tool], ...] = (select_tools.MoveTool, select_tools.CopyTool, select_tools.MirrorTool)
CONDITION_TOOLS: tuple[type[Tool], ...] = (
    condition_tools.FarFieldTool,
    condition_tools.LoadTool,
    condition_tools.SupportTool,
    condition_tools.FootingTool,
    wave_tool.WaveTool,
    condition_tools.ProbeTool,
)
# Commands that are only for a layer table, or only for subdomains made by hand.
NEEDS_TABLE = dict.fromkeys(("Bring to the front", "Send to the back", "Turn the table into subdomains"), True)
NEEDS_TABLE |= dict.fromkeys(
    (
        "Extend to infinity",
        "Far field from the edges",
        "Merge subdomains",
        "Turn cells into subdomains",
        "Centre at the best place",
        "Automatic centre",
    ),
    False,
)
ACTIVE_TOOL = "#2f8cff"
Condition = Callable[[], object]


class Menus:
    """`actions` holds every action by its plain name."""

    def __init__(
        self,
        window: QMainWindow,
        bench: Workbench,
        filing: Filing,
        importing: Importing,
        exporting: Exporting,
        close_model: Callable[[], None],
    ) -> None:
        self._window, self._bench, self._close_model = window, bench, close_model
        self._filing, self._importing, self._exporting = filing, importing, exporting
        self._document, self._commands = bench.document, Commands(bench.document)
        self.actions: dict[str, QAction] = {}
        self._conditions: dict[QAction, Condition] = {}
        self._marked: Tool | None = None
        self._contextual: list[QAction] = []
        for build in (self._file, self._edit, self._draw, self._model, self._solve, self._view, self._help):
            build(window.menuBar().addMenu(f"&{build.__name__[1:].capitalize()}"))
        self.toolbar = self._toolbar()
        self.context = QMenu(window)

    def refresh(self) -> None:
        for made, condition in self._conditions.items():
            made.setEnabled(self._bench.is_open and bool(condition()))
        model = self._document.model
        for tool in (*SHAPE_TOOLS, *CONDITION_TOOLS):
            self.actions[tool.name].setVisible(tool.suits(model))
        for name, needs_table in NEEDS_TABLE.items():
            self.actions[name].setVisible(needs_table == bool(model.ground))
        active = self._bench.model_tab.canvas.tool
        self.actions[active.name].setChecked(True)
        for tool in (*SHAPE_TOOLS, *CONDITION_TOOLS) if active is not self._marked else ():
            self.actions[tool.name].setIcon(icon(tool.picture, ACTIVE_TOOL if tool is type(active) else None))
        self._marked = active
        for name, text in (("Undo", self._document.history.undo_text()), ("Redo", self._document.history.redo_text())):
            self.actions[name].setText(f"{name} {text[:1].lower()}{text[1:]}".strip())

    def show_context(self, position: QPoint) -> None:
        self.context.clear()
        general = [self.actions[name] for name in ("Extend to infinity", "Select all", "Fit")]
        self.context.addActions([made for made in self._contextual if made.isEnabled()] or general)
        self.context.popup(position)

    def _add(
        self,
        menu: QMenu,
        text: str,
        run: Callable[[], object],
        keys: str = "",
        picture: str = "",
        when: Condition | None = None,
        tip: str = "",
    ) -> QAction:
        made = action(self._window, text, run, keys, picture, tip)
        made.setIconText(made.iconText().rstrip("…"))
        self.actions[made.iconText()] = made
        menu.addAction(made)
        menu.setToolTipsVisible(True)
        if when:
            self._conditions[made] = when
        return made

    def _for_selection(
        self, menu: QMenu, text: str, run: Callable[[], object], kinds: tuple[str, ...], keys: str = "", least: int = 1
    ) -> None:
        self._contextual.append(
            self._add(menu, text, run, keys, when=lambda: len(self._document.selected(*kinds)) >= least)
        )

    def _file(self, menu: QMenu) -> None:
        window, filing = self._window, self._filing
        tip = "Start with a table of layers, and draw the works on it"
        self._add(menu, "New s&ite", lambda: filing.new(new_site()), "Ctrl+Shift+N", "layers-triple-outline", tip=tip)
        self._add(menu, "&New model", filing.new, "Ctrl+N", "file-outline", tip="Start with an empty drawing")
        self._add(
            menu,
            "New from a &template…",
            self._importing.template,
            "Ctrl+T",
            "shape-outline",
            tip="A layered site, a footing, a trench, a tunnel, a valley under a wave…",
        )
        self._add(menu, "&Open…", filing.open, "Ctrl+O", "folder-open-outline")
        recent = menu.addMenu("Open &recent")
        recent.aboutToShow.connect(lambda: self._list_recent(recent))
        listed = menu.addMenu("Open an e&xample")
        for title, file in examples():
            listed.addAction(title, partial(filing.open, file, True))
        menu.addSeparator()
        self._add(menu, "&Save", filing.save, "Ctrl+S", "content-save-outline", _always)
        self._add(menu, "Save &as…", filing.save_as, "Ctrl+Shift+S", when=_always)
        menu.addSeparator()
        self._add(
            menu,
            "&Import a drawing…",
            self._importing.drawing,
            "Ctrl+Shift+I",
            "import",
            tip="Add the faces of a DXF file to the model",
        )
        self._add(
            menu, "Import &layers…", self._importing.layers, when=_always, tip="From CSV, Excel or a plain profile"
        )
        self._add(
            menu,
            "Import a &record…",
            self._importing.records.for_model,
            when=_always,
            tip="An accelerogram, to shake the model",
        )
        self._exports(menu.addMenu("&Export"))
        menu.addSeparator()
        self._add(menu, "&Close", self._close_model, "Ctrl+W", when=_always, tip="Back to the start page")
        self._add(menu, "&Quit", window.close, "Ctrl+Q")

    def _list_recent(self, menu: QMenu) -> None:
        menu.clear()
        for path in storage.recent_files():
            menu.addAction(str(path).replace("&", "&&"), partial(self._filing.open, path))
        if menu.isEmpty():
            menu.addAction("None yet").setEnabled(False)

    def _exports(self, menu: QMenu) -> None:
        bench, exporting = self._bench, self._exporting
        shown, solved, plotted = (
            (lambda: bench.viewing.picture),
            (lambda: bench.solving.solution),
            (lambda: bench.plots_tab.plot),
        )
        self._add(menu, "Picture…", exporting.picture, "Ctrl+E", "camera-outline", shown)
        self._add(menu, "Copy the picture", exporting.copy, "Ctrl+Shift+C", when=shown)
        self._add(menu, "Four phases…", exporting.four_phases, when=shown, tip="0, 90, 180 and 270°, or four instants")
        self._add(
            menu,
            "Film…",
            exporting.film,
            picture="movie-outline",
            when=shown,
            tip="A cycle or a span of time, as GIF or MP4",
        )
        bench.field_tab.camera.menu().addActions(menu.actions())
        menu.addSeparator()
        plot, curves = (
            self._add(menu, "Plot…", exporting.plot, when=plotted, tip="PNG, SVG or PDF"),
            self._add(menu, "Curves…", exporting.curves, when=plotted, tip="The plot's numbers, as CSV"),
        )
        bench.plots_tab.export.menu().addActions([plot, curves])
        menu.addSeparator()
        self._add(
            menu,
            "Report…",
            exporting.report,
            "Ctrl+R",
            "file-document-outline",
            shown,
            "One HTML page with the model, its accuracy, pictures and plots",
        )
        self._add(menu, "Values at the probes…", exporting.probe_values, when=solved)
        for name, table in TABLES.items():
            tip = f"At the probes: {table.text}"
            self._add(menu, f"{table.title}…", partial(exporting.table, name), when=partial(self._suits, name), tip=tip)
        tip = "At the probes: the spectra of every variant, and the geometric mean of each suite of records"
        self._add(menu, "Mean spectra…", exporting.mean_spectra, when=self._has_suite, tip=tip)
        self._add(menu, "Footing impedance…", exporting.impedance, when=lambda: (s := solved()) and s.model.footings)
        self._add(menu, "Fields for ParaView…", exporting.fields, when=solved)

    def _has_suite(self) -> bool:
        return bool(suites_of(self._bench.solving.solved_designs))

    def _suits(self, table: str) -> bool:
        solution = self._bench.solving.solution
        return solution is not None and bool(TABLES[table].suits(solution.model))

    def _edit(self, menu: QMenu) -> None:
        history, commands = self._document.history, self._commands
        self._add(menu, "Undo", history.undo, "Ctrl+Z", "undo", history.can_undo)
        self._add(menu, "Redo", history.redo, "Ctrl+Shift+Z|Ctrl+Y", "redo", history.can_redo)
        menu.addSeparator()
        self._add(
            menu,
            "Paste an outline",
            self._importing.paste,
            "Ctrl+V",
            "content-paste",
            _always,
            "Two columns, x and y in metres, copied from a spreadsheet",
        )
        self._add(
            menu,
            "Paste layers",
            self._importing.paste_layers,
            "Ctrl+Shift+V",
            when=_always,
            tip="Rows of a spreadsheet",
        )
        self._add(
            menu, "Copy as Python", self._exporting.copy_as_python, when=_always, tip="A script that builds this model"
        )
        self._add(menu, "Select all", commands.select_all, "Ctrl+A", when=_always)
        self._delete = self._add(
            menu, "Delete", commands.delete, "Del", "delete-outline", lambda: self._document.selection
        )

    def _tools(self, menu: QMenu, tools: tuple[type[Tool], ...], when: Condition) -> list[QAction]:
        made = [
            self._add(menu, t.name, partial(self._bench.use_tool, t), t.shortcut, t.picture, when, t.tip) for t in tools
        ]
        for one in made:
            one.setCheckable(True)
            self._tool_group.addAction(one)
        menu.addSeparator()
        return made

    def _draw(self, menu: QMenu) -> None:
        self._tool_group, commands = QActionGroup(self._window), self._commands
        self._tools(menu, SHAPE_TOOLS, _always)
        self._contextual += self._tools(
            menu, MOVING_TOOLS[:1], lambda: self._document.selected("subdomains", "edges", "points")
        )
        self._contextual += self._tools(menu, MOVING_TOOLS[1:], lambda: self._document.selected("subdomains"))
        self._for_selection(menu, "Merge subdomains", commands.merge, ("subdomains",), "Ctrl+J", least=2)
        self._for_selection(menu, "Bring to the front", partial(commands.restack, True), ("subdomains",))
        self._for_selection(menu, "Send to the back", partial(commands.restack, False), ("subdomains",))
        self._for_selection(menu, "Straighten", commands.straighten, ("edges",))
        self._for_selection(menu, "Centre at the best place", commands.best_centres, PARTS, "Ctrl+B")
        self._for_selection(menu, "Automatic centre", commands.automatic_centres, ("subdomains",))
        self._for_selection(menu, "Turn cells into subdomains", commands.split_into_cells, ("subdomains",))

    def _model(self, menu: QMenu) -> None:
        commands = self._commands
        library = menu.addMenu("Add a &material")
        self._conditions[library.menuAction()] = _always
        for name, material in {**LIBRARY, "my material": LIBRARY[FIRST_MATERIAL]}.items():
            self._add(library, name.capitalize(), partial(commands.add_material, name, material))
        tip = "Add the far fields that continue the drawn ground: layers at the sides, a half-space beneath"
        self._add(
            menu,
            "Extend to infinity",
            commands.extend_to_infinity,
            "Ctrl+I",
            "infinity",
            lambda: self._document.model.subdomains,
            tip,
        )
        tip = "Subdomains and far fields that you can edit by hand, in place of the layers and shapes"
        self._add(menu, "Turn the table into subdomains", commands.make_by_hand, when=_always, tip=tip)
        menu.addSeparator()
        self._tools(menu, CONDITION_TOOLS, _always)
        self._for_selection(menu, "Far field from the edges", commands.add_far_field, ("edges",))
        self._for_selection(menu, "Load on the edges", commands.add_load, ("edges",))
        for kind, text in SUPPORT_KINDS.items():
            self._for_selection(menu, f"{text} on the edges", partial(commands.add_support, kind), ("edges",))
        self._for_selection(menu, "Footing on the edges", commands.add_footing, ("edges",))
        self._for_selection(menu, "Make a rigid footing", commands.make_rigid, ("subdomains",))
        self._contextual.append(self._delete)

    def _solve(self, menu: QMenu) -> None:
        bench = self._bench
        menu.addAction(bench.solve_action)
        self.actions["Solve"], self._conditions[bench.solve_action] = bench.solve_action, _always
        self._add(menu, "Cancel", bench.solving.cancel, "Ctrl+.", "stop", lambda: bench.solving.task.is_busy)
        automatic = self._add(menu, "Solve after each edit", bench.solver_panel.automatic.toggle, when=_always)
        automatic.setCheckable(True)
        bench.solver_panel.automatic.toggled.connect(automatic.setChecked)

    def _view(self, menu: QMenu) -> None:
        bench, canvas = self._bench, self._bench.model_tab.canvas
        for index in range(bench.tabs.count()):
            self._add(
                menu,
                f"{bench.tabs.tabText(index)} tab",
                partial(bench.tabs.setCurrentIndex, index),
                f"Ctrl+{index + 1}",
                when=_always,
            )
        menu.addSeparator()
        self._add(menu, "Fit", bench.fit, "Home|Ctrl+0", "fit-to-screen-outline", _always)
        self._add(menu, "Zoom in", lambda: bench.zoom(1.5), "Ctrl++|Ctrl+=", when=_always)
        self._add(menu, "Zoom out", lambda: bench.zoom(1 / 1.5), "Ctrl+-", when=_always)
        snap = self._add(
            menu, "Snap to the grid", lambda: setattr(canvas, "snaps_to_grid", snap.isChecked()), "Ctrl+G", when=_always
        )
        mesh = self._add(menu, "Show the mesh", bench.model_tab.mesh_button.toggle, "Ctrl+H", when=_always)
        for toggle in (snap, mesh):
            toggle.setCheckable(True)
        snap.setChecked(True)
        bench.model_tab.mesh_button.toggled.connect(mesh.setChecked)
        menu.addSeparator()
        themes, group = menu.addMenu("Theme"), QActionGroup(self._window)
        for name in THEMES:
            choice = group.addAction(self._add(themes, name, partial(_choose_theme, name)))
            choice.setCheckable(True)
            choice.setChecked(name == storage.settings().value("theme", THEMES[0]))
        self._add(menu, "Reset the layout", bench.reset_layout, when=_always)

    def _help(self, menu: QMenu) -> None:
        self._add(menu, "Quick guide", lambda: show_guide(self._window), "F1", "help-circle-outline")
        self._add(menu, "Shortcuts", lambda: show_shortcuts(self._window, list(self.actions.values())))
        self._add(menu, "About", lambda: show_about(self._window))

    def _toolbar(self) -> QToolBar:
        bar = QToolBar(
            "Tools", movable=False, iconSize=QSize(20, 20), toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextUnderIcon
        )
        bar.toggleViewAction().setVisible(False)
        shapes, conditions = ([tool.name for tool in tools] for tools in (SHAPE_TOOLS, CONDITION_TOOLS))
        for names in (["Open", "Save", "Undo", "Redo"], shapes, ["Extend to infinity", *conditions]):
            bar.addActions([self.actions[name] for name in names])
            bar.addSeparator()
        spacer = QWidget()
        spacer.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        bar.addWidget(spacer)
        bar.addAction(self.actions["Solve"])
        return bar


def _always() -> bool:
    return True


def _choose_theme(name: str) -> None:
    storage.settings().setValue("theme", name)
    apply_theme(name)
