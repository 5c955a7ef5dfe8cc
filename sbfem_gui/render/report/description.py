"""What the report says of the model: its section, layers, materials, loads and variants."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from sbfem_gui.geometry.curves import loop_points
from sbfem_gui.geometry.polygons import bounding_box
from sbfem_gui.model.chains import condition_chains, rigid_parts
from sbfem_gui.model.checks import examine
from sbfem_gui.model.derived.columns import anchor_of, columns_of, is_on_bedrock
from sbfem_gui.model.derived.footings import describe_masses
from sbfem_gui.model.edits.entries import PARTS, entry
from sbfem_gui.model.elasticity import pressure_speed, shear_speed
from sbfem_gui.model.ground.shapes import shapes_of
from sbfem_gui.model.ground.strata import strata
from sbfem_gui.model.numbers import format_number, point_text
from sbfem_gui.model.problems import Item, label
from sbfem_gui.model.schema import encode
from sbfem_gui.model.signals import (
    describe_left_out,
    describe_signal,
    duration_of,
    highest_of,
    left_out,
    motion_unit,
    sampled,
    signal_complaints,
)
from sbfem_gui.model.soil.curves import curves_in_use, describe_bulk, describe_course, is_table, softening_materials
from sbfem_gui.model.spectra import describe_spectrum
from sbfem_gui.model.topology import Topology
from sbfem_gui.model.values import Curves, Ground, Model, Names, Variant, Vector, as_pair
from sbfem_gui.model.variants import base_name, sound_designs
from sbfem_gui.render.report.markup import captioned, table, tag
from sbfem_gui.render.report.section import section_figure

UNITS = {"pressure": "Pa", "traction": "Pa", "phase": "°", "reference": "m"}
TOTALS = {"force": "N", "moment": "N·m", "torque": "N·m", "mass": "kg", "inertia": "kg·m²", "polar_inertia": "kg·m²"}
MATERIAL_HEADINGS = ["Vs (m/s)", "Vp (m/s)", "E", "ν", "Density (kg/m³)", "Damping ζ (%)"]
SOFTENING = (
    "The analysis is equivalent-linear. These materials take the shear modulus and the damping that their curves give "
    "at {:g} times the local peak shear strain. Their speeds above are those at small strain, and their ζ is not used."
)


def describe_model(model: Model) -> Iterator[str]:
    topology = examine(model).topology
    yield tag("h2", "Model")
    beyond = "The layers go on without end." if model.ground else "Grey rays lead to infinity." * bool(model.unbounded)
    beyond += " It is revolved about x = 0." * model.is_revolved
    yield captioned(
        section_figure(model, topology), "The section", f"The section as drawn. Thick edges are free. {beyond}"
    )
    if model.ground:
        yield tag("h3", "Layers")
        yield table(["Layer", "Top y (m)", "Thickness (m)", *MATERIAL_HEADINGS], _layer_rows(model, model.ground))
    parts = [(Item(kind, index), part) for kind in PARTS for index, part in enumerate(getattr(model, kind))]
    used = [name for name in model.materials if any(part.material == name for _, part in parts)]
    yield tag("h3", "Parts, loads and supports")
    yield table(["Part", "Material", "Size"], (_part_row(model, item) for item, _ in parts))
    yield table(["Material", *MATERIAL_HEADINGS], ([name, *_constants(model, name)] for name in used))
    yield table(
        ["Condition", "Where (m)", "Values"], (_condition_row(model, topology, *own) for own in condition_chains(model))
    )
    if model.waves:
        yield table(["Wave", "From the vertical", "Amplitude", "Phase", "At (m)"], _wave_rows(model, topology))
    if signal := model.signal:
        yield tag("h3", "Signal")
        yield tag("p", f"{describe_signal(signal)}. It multiplies every load, prescribed motion and wave.")
        yield tag("p", f"Results are given from 0 to {duration_of(signal):g} s. {describe_left_out(signal)}")
    yield from _softening(model)
    if model.variants or model.parameters:
        yield tag("h3", "Variants" if model.variants else "Parameters")
        yield table(["Variant", *model.parameters, "Left out"], _variant_rows(model))
    if any(variant.signal for variant in model.variants):
        yield table(
            ["Variant", "Signal", "Peak", "Duration (s)", "Highest (Hz)", "Energy above (%)"], _signal_rows(model)
        )


def _softening(model: Model) -> Iterator[str]:
    if not (soils := curves_in_use(model)):
        return
    yield tag("h3", "Soil that softens")
    if not softening_materials(model):
        cause = "Softening is switched off" if model.signal else "There is no signal"
        yield tag("p", f"{cause}, so the analysis is linear. It does not use the curves of {', '.join(soils)}.")
        return
    yield tag("p", SOFTENING.format(model.solver.strain_ratio))
    rows = (
        [name, _source(curves), describe_course(curves), describe_bulk(model.materials[name], model.plane)]
        for name, curves in soils.items()
    )
    yield table(["Material", "Curves", "Their course", "Bulk modulus"], rows)
    if model.ground and any(not is_table(curves) and curves.stress is None for curves in soils.values()):
        depth = model.ground.water_depth
        water = "There is no water table" if depth is None else f"The water table is {depth:g} m below the ground level"
        yield tag("p", f"{water}.")
    for name, curves in soils.items():
        points = zip(curves.strain, curves.modulus, curves.damping)
        cells = ([f"{100 * strain:.4g}", f"{own:.4g}", f"{100 * damping:.4g}"] for strain, own, damping in points)
        yield table([f"Shear strain in {name} (%)", "G/Gmax", "Damping (%)"], cells)


def _source(curves: Curves) -> str:
    if is_table(curves):
        return "The table below"
    stress = "from the depth" if curves.stress is None else f"{curves.stress / 1000:.6g} kPa"
    return f"Darendeli (2001): PI {curves.plasticity:g} %, OCR {curves.ocr:g}, mean effective stress {stress}"


def _wave_rows(model: Model, topology: Topology) -> Iterator[list[str]]:
    unit, is_rigid = motion_unit(model), is_on_bedrock(columns_of(topology)[0])
    for wave in topology.model.waves:
        owner = "the bedrock" if is_rigid else "the rock outcrop" if wave.outcrop else "the incident wave"
        place = "–" if is_rigid else point_text(as_pair(anchor_of(topology, wave) + topology.origin), 8)
        yield [
            wave.type,
            f"{wave.angle:g}°",
            f"{_numbers(wave.amplitude, unit)}, of {owner}",
            f"{wave.phase:g}°",
            place,
        ]


def _layer_rows(model: Model, ground: Ground) -> Iterator[list[str]]:
    levels = strata(ground)
    for index, top, _ in levels:
        name, thickness = ground.layers[index].material, ground.layers[index].thickness
        yield [name, f"{top:.6g}", "half-space" if thickness is None else f"{thickness:.6g}", *_constants(model, name)]
    if levels and np.isfinite(levels[-1].base):
        yield ["rigid bedrock", f"{levels[-1].base:.6g}"]


def _constants(model: Model, name: str) -> list[str]:
    material = model.materials[name]
    speeds = (f"{speed:.4g}" for speed in (shear_speed(material), pressure_speed(material, model.plane)))
    young = format_number(float(material.young), "Pa", 4)
    return [*speeds, young, f"{material.poisson:.3g}", f"{material.density:.5g}", f"{100 * material.damping:.3g}"]


def _part_row(model: Model, item: Item) -> list[str]:
    part = entry(model, item)
    if item.kind == "unbounded":
        return [label(model, item), part.material, "to infinity"]
    low, _, high, _ = bounding_box(
        [point for shape in shapes_of(model, item.key) for point in loop_points(shape.face[0])] or [0j]
    )
    size = f"{high.real - low.real:.5g} × {high.imag - low.imag:.5g} m, from x = {low.real:.8g} m"
    if figure := part.building or part.piles:
        size += "; " + ", ".join(
            f"{key.replace('_', ' ')} {value:g}" for key, value in vars(figure).items() if key != "at"
        )
    return [
        part.name or label(model, item),
        "opening" if part.void else part.material,
        "switched off" if part.off else size,
    ]


def _condition_row(model: Model, topology: Topology, item: Item, names: Names) -> list[str]:
    own, motions = entry(model, item), dict.fromkeys(("ux", "uy", "uz"), motion_unit(model))
    ends = ("({:.8g}, {:.8g})".format(*model.points[name]) for name in dict.fromkeys(names[:1] + names[-1:]))
    places = [("the ray from " if getattr(own, "ray", None) else "") + " to ".join(ends)] if names else []
    values = [
        f"{key.replace('_', ' ')} {_numbers(getattr(own, key), unit)}"
        for key, unit in ({key: model.total(unit) for key, unit in TOTALS.items()} | UNITS | motions).items()
        if key in encode(own)
    ]
    values += [describe_spectrum(own.spectrum)] if getattr(own, "spectrum", None) else []
    if item.kind == "footings":
        places += [label(model, part) for part in rigid_parts(model, own)]
        values += describe_masses(topology, item.key)
    return [label(model, item), ", ".join(places), ", ".join(values)]


def _numbers(value: float | Vector, unit: str) -> str:
    return "; ".join(format_number(number, unit, 6) for number in np.ravel(value).tolist())


def _variant_rows(model: Model) -> Iterator[list[str]]:
    for variant in (Variant(base_name(model)), *model.variants):
        values = (variant.parameters.get(name, value) for name, value in model.parameters.items())
        yield [variant.name, *(f"{value:.8g}" for value in values), ", ".join(variant.without) or "–"]


def _signal_rows(model: Model) -> Iterator[list[str]]:
    for name, design in sound_designs(model).items():
        if (signal := design.signal) and not signal_complaints(signal):
            peak = f"{np.abs(sampled(signal).values).max():.4g} {motion_unit(design) * design.is_shaken}".strip()
            sizes = f"{duration_of(signal):g}", f"{highest_of(signal):g}", f"{100 * left_out(signal):.2f}"
            yield [name, describe_signal(signal), peak, *sizes]
