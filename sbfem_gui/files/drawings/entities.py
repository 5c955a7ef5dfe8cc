"""What a CAD program would show of a model space: blocks unpacked, and what is switched off left out."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from sbfem_gui.files.drawings.document import OUTLINE_KINDS
from sbfem_gui.model import limits
from sbfem_gui.model.problems import InputError


@dataclass(frozen=True, eq=False)
class Clip:
    """A block shows only inside these corners or, if it `is_inverted`, only outside them."""

    corners: np.ndarray
    is_inverted: bool


class Placement(NamedTuple):
    """Where a block's content goes: `matrix` multiplies rows of x, y, z, 1. The innermost clip comes first."""

    layer: str
    matrix: np.ndarray
    clips: tuple[Clip, ...] = ()

    def placed(self, points: np.ndarray) -> np.ndarray:
        return points @ self.matrix[:3, :3] + self.matrix[3, :3]


class ModelSpace:
    """`outlines` holds the entities that can bound a face, by layer. `skipped` counts the others, by kind."""

    def __init__(self, document: Any) -> None:
        self.outlines: dict[str, list[tuple[Any, Placement]]] = {}
        self.skipped: Counter[str] = Counter()
        self.missing: list[str] = []
        self._layers = {layer.dxf.name.lower(): layer for layer in document.layers}
        self._spellings = {key: layer.dxf.name for key, layer in self._layers.items()}
        self._visited = 0
        self._walk(document.modelspace(), Placement("0", np.eye(4)), 0)

    def is_shown(self, name: str) -> bool:
        layer = self._layers.get(name.lower())
        return layer is None or not (layer.is_off() or layer.is_frozen())

    def _walk(self, entities: Iterable[Any], outer: Placement, depth: int) -> None:
        if depth > limits.NESTING:
            raise InputError(f"its blocks nest deeper than the limit of {limits.NESTING}, or contain themselves.")
        for entity in entities:
            self._count()
            if not _is_outline(entity) and entity.dxftype() != "INSERT":
                self.skipped[entity.dxftype()] += 1
            elif entity.dxf.invisible:
                self.skipped["invisible"] += 1
            elif entity.dxftype() == "INSERT":
                self._unpack(entity, self._on_its_layer(entity, outer), depth)
            else:
                placement = self._on_its_layer(entity, outer)
                self.outlines.setdefault(placement.layer, []).append((entity, placement))

    def _on_its_layer(self, entity: Any, outer: Placement) -> Placement:
        """In a block, layer 0 stands for the layer of the insert."""
        name = self._spellings.setdefault(entity.dxf.layer.lower(), entity.dxf.layer)
        return outer if name == "0" else outer._replace(layer=name)

    def _unpack(self, insert: Any, outer: Placement, depth: int) -> None:
        block, layer = insert.block(), self._layers.get(outer.layer.lower())
        if layer is not None and layer.is_frozen():
            self.skipped["on hidden layers"] += 1  # Freezing hides a block whole, whatever layers are in it.
        elif block is None or (block.block.is_xref and not len(block)):
            self.missing.append(insert.dxf.name)
        else:
            for copy in insert.multi_insert() if insert.mcount > 1 else [insert]:
                self._count()
                inner = outer._replace(matrix=np.array(list(copy.matrix44().rows())) @ outer.matrix)
                self._walk(block, inner._replace(clips=(*_clips(insert, inner), *outer.clips)), depth + 1)

    def _count(self) -> None:
        self._visited += 1
        if self._visited > limits.DRAWING_ENTITIES:
            raise InputError(f"it has more entities than the limit of {limits.DRAWING_ENTITIES:,}.")


def _is_outline(entity: Any) -> bool:
    if entity.dxftype() == "POLYLINE":
        return entity.is_2d_polyline or entity.is_3d_polyline
    return entity.dxftype() in OUTLINE_KINDS


def _clips(insert: Any, placement: Placement) -> list[Clip]:
    from ezdxf.xclip import XClip

    if not (clip := XClip(insert)).is_clipping_enabled:
        return []
    path = clip.get_block_clipping_path()
    corners = path.inner_polygon() if path.is_inverted_clip else path.vertices
    return [Clip(placement.placed(np.array([(*corner, 0.0) for corner in corners])), path.is_inverted_clip)]
