"""Typical small-strain properties to start from. A real design needs the site's own."""

from sbfem_gui.model.elasticity import from_shear_speed
from sbfem_gui.model.values import Material

LIBRARY: dict[str, Material] = {
    "soft clay": from_shear_speed(100, 0.45, 1600, 0.04),
    "stiff clay": from_shear_speed(250, 0.42, 1900, 0.03),
    "loose sand": from_shear_speed(150, 0.30, 1700, 0.03),
    "dense sand": from_shear_speed(250, 0.30, 1900, 0.02),
    "gravel": from_shear_speed(400, 0.28, 2000, 0.02),
    "compacted fill": from_shear_speed(220, 0.30, 1900, 0.03),
    "weathered rock": from_shear_speed(700, 0.27, 2200, 0.015),
    "hard rock": from_shear_speed(2000, 0.25, 2600, 0.01),
    "concrete": Material(30e9, 0.2, 2400, 0.02),
    "steel": Material(210e9, 0.3, 7850, 0.002),
    "polystyrene foam": Material(8e6, 0.1, 25, 0.02),
}
FIRST_MATERIAL, BUILDING_MATERIAL = "dense sand", "concrete"
