"""Common problems from a few dimensions. Each builds an ordinary model."""

from sbfem_gui.model.templates.base import Template
from sbfem_gui.model.templates.plane import Cavity, HalfSpace, LayeredSite, Railway, StripFooting, Trench, Tunnel
from sbfem_gui.model.templates.revolved import MachineFoundation, Pile, PointLoad, RingTrench
from sbfem_gui.model.templates.shaken import Ridge, ShakenBuilding, Slope, Valley

TEMPLATES: tuple[type[Template], ...] = (
    *(HalfSpace, LayeredSite, Railway, StripFooting, Trench, Tunnel, Cavity),
    *(Valley, Ridge, Slope, ShakenBuilding),
    *(MachineFoundation, Pile, PointLoad, RingTrench),
)
