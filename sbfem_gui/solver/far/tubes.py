"""The thin-layer method for layers round an axis, such as a pile or a pipe that has no end."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from sbfem_gui.mesh.polynomials import gauss_rule, shapes_at_gauss_points
from sbfem_gui.model.elasticity import damping_factor
from sbfem_gui.model.harmonics import Harmonic
from sbfem_gui.solver.discrete.kinematics import Kinematics
from sbfem_gui.solver.far.thin_layers import Slice


def assemble_tubes(slices: Sequence[Slice], radius: float, harmonic: Harmonic) -> np.ndarray:
    """As `thin_layers.assemble` does, outward from a radius. All but the axial component are multiplied by ik."""
    kinematics, size = Kinematics(harmonic), sum(own.degree for own in slices) + 1
    matrices, start, inner = np.zeros((3, size, kinematics.components, size, kinematics.components), complex), 0, 0j
    for own in slices:
        nodes = slice(start, start + own.degree + 1)
        block = matrices[:, nodes, :, nodes]
        block += _element(own, radius + inner, kinematics).reshape(block.shape)
        start, inner = start + own.degree, inner + own.thickness
    return matrices.transpose(0, 2, 1, 4, 3)


def _element(own: Slice, radius: complex, kinematics: Kinematics) -> np.ndarray:
    (points, weights), (shapes, slopes) = gauss_rule(own.degree + 2), shapes_at_gauss_points(own.degree, own.degree + 2)
    x, elasticity = radius + own.thickness * points, damping_factor(own.material) * kinematics.elasticity(own.material)
    weights = weights * own.thickness * x
    along = kinematics.strain_operator(0 * shapes, shapes)
    across = kinematics.strain_operator(slopes / own.thickness, 0 * shapes, shapes / x[:, None])

    def work(left: np.ndarray, right: np.ndarray) -> np.ndarray:
        return np.tensordot(weights, left.mT @ elasticity @ right, 1)

    is_axial = np.tile(np.equal(kinematics.harmonic.components, 1), own.degree + 1)
    coupling = (work(along, across) - work(across, along)) * is_axial[:, None]
    mass = kinematics.for_each_component(own.material.density * shapes.T * weights @ shapes)
    return np.array([work(along, along) + coupling.T, work(across, across) + coupling, mass])
