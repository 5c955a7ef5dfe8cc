from sbfem_gui.model.problems import Item
from tests.builders import error, reference


def test_half_space_drawn_from_an_empty_window_matches_the_reference(user):
    window = user.window
    user.click(window.start_page.buttons["New model"])

    user.tool("Rectangle")
    user.click_at((0, 0), (100, -100))
    user.tool("Point")
    user.type("25; 0")

    user.pick(Item("materials", "dense sand"))
    user.set(E="10 GPa", Poisson="0,2", Density="2500", Damping="5 %")

    user.tool("Far field")
    user.click_at((40, -100), (100, -40))
    user.press("Return")

    user.tool("Support")
    user.click(window.bench.model_tab.support_buttons["symmetry"])
    user.click_at((0, -40))

    user.tool("Load")
    user.click_at((12, 0))
    user.set(Pressure="1e9 Pa")

    user.fill(window.bench.solver_panel.basics.inputs["Hz"], "15")
    assert not user.document.problems
    points, expected, _ = reference("halfspace", 15)
    assert error(user.solve().displacement(points)[0], expected) < 2e-3
