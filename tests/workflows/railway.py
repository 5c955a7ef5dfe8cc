"""The tutorial's second part, step by step. The workflow test follows it, and so do the manual's screenshots."""

from PySide6.QtWidgets import QApplication

from sbfem_gui.model.problems import Item

BOREHOLE = """Soil\tThickness (m)\tVs (m/s)\tPoisson\tDensity (kg/m3)\tDamping (%)
clay\t3\t150\t0.35\t1700\t3
sand\t5\t250\t0.3\t1900\t2
gravel\t\t500\t0.25\t2100\t1
"""


def paste_layers(user, look=lambda dialog: None, borehole=BOREHOLE):
    def accept(dialog):
        look(dialog)
        user.click(dialog.accept_button)

    user.press("Ctrl+Shift+N")
    QApplication.clipboard().setText(borehole)
    with user.answering(accept):
        user.click(user.window.bench.layers.buttons["Paste"])


def draw_works(user):
    def made_of(material, name):
        user.set(Name=name)
        user.choose(user.window.bench.properties.form.inputs["Material"], material)

    user.tool("Polygon")
    user.type("-7; 0", "7; 0", "4; 2", "-4; 2", "")
    made_of("compacted fill", "embankment")
    user.tool("Rectangle")
    user.type("12; 0", "12.8; -4")
    made_of("concrete", "wall")
    user.tool("Building")
    user.type("22; 0", "@8; 6")
    user.tool("Probe")
    user.type("24; 0")
    user.set(Name="ground floor")
    user.tool("Load")
    user.press("Home")
    user.drag((-2, 2), (2, 2))


def add_variants(user):
    panel = user.window.bench.variants
    user.click(user.window.bench.model_tab.drawers["Variants"])
    user.click(panel.buttons["Parameter"])
    user.type("depth")
    user.cell(panel.grid, 1, 1, "4")
    user.pick(Item("subdomains", 1))
    user.set(Height="depth")
    for name in ("no wall", "12 m wall"):
        user.click(panel.buttons["Variant"])
        user.type(name)
    user.cell(panel.grid, 3, 2)
    user.cell(panel.grid, 1, 3, "12")


def solve_in_bands(user, lowest, highest):
    inputs = user.window.bench.solver_panel.basics.inputs
    user.choose(inputs["Frequencies"], "Third-octave bands")
    user.fill(inputs["From"], lowest)
    user.fill(inputs["To"], highest)
    return solve_and_plot(user)


def solve_and_plot(user):
    user.solve()
    user.show_tab(2)
    user.settle()
    return user.window.bench.plots_tab.plot


def thicken_clay(user):
    user.show_tab(0)
    user.click(user.window.bench.model_tab.drawers["Layers"])
    user.cell(user.window.bench.layers.grid, 0, 1, "4.5")
