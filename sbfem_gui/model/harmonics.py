"""The independent parts of a solid's motion. Each is a problem of its own on the section.

The section's components are 0 along x, 1 along y and 2 along z. In a body of revolution they are radial, vertical and
circumferential, and the section is where z = 0 and x > 0.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

# The motions of a rigid body. Those in the plane of the section come first.
X, Y, ABOUT_Z, Z, ABOUT_X, ABOUT_Y = range(6)
MOTIONS = 6
TRANSLATIONS = (X, Y, Z)


@dataclass(frozen=True)
class Harmonic:
    """It has some of the section's `components`, and some of a rigid body's `motions`.

    Of `order` 1, the first two components go round the axis as the cosine of the angle from x toward z, and the third
    as its sine. Such a harmonic along z is that along x, turned by a right angle.
    """

    components: tuple[int, ...]
    motions: tuple[int, ...]
    is_revolved: bool = False
    order: int = 0

    @property
    def share(self) -> float:
        """The mean square of its variation round the axis."""
        return 0.5 if self.order else 1.0

    def girth(self, x: np.ndarray) -> np.ndarray:
        """What turns an area of the section into a volume, and a length into an area."""
        return 2 * math.pi * self.share * x if self.is_revolved else np.ones_like(x)

    def rigid_motions(self, offsets: np.ndarray) -> np.ndarray:
        """Of complex points, about their origin: (points, components, motions)."""
        x, y, table = offsets.real, offsets.imag, np.zeros((len(offsets), 3, MOTIONS))
        table[:, 0, X] = table[:, 1, Y] = 1
        table[:, 0, ABOUT_Z], table[:, 1, ABOUT_Z] = -y, x
        if self.is_revolved:
            table[:, 2, X], table[:, 2, ABOUT_Z], table[:, 2, ABOUT_Y] = -1, y, -x
            table[..., Z], table[..., ABOUT_X] = table[..., X], -table[..., ABOUT_Z]
        else:
            table[:, 2, Z] = 1
        return table[:, self.components][..., self.motions]

    def of_cartesian(self, vectors: np.ndarray) -> np.ndarray:
        """Its components of vectors (…, 3) that point the same way all round the axis."""
        is_along = np.equal.outer(TRANSLATIONS, self.motions)
        return vectors @ is_along @ self.rigid_motions(np.zeros(1))[0].T

    def of_section(self, vectors: np.ndarray) -> np.ndarray:
        """Its components of vectors (…, 3) that turn with the section, as a pressure does."""
        return vectors[..., self.components] * (self.order == 0)

    def variation(self, angles: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The factor on each component at these angles, and its derivative: (angles, components)."""
        if not self.order:
            return np.ones((1, len(self.components))), np.zeros((1, len(self.components)))
        turned = angles - math.pi / 2 * (Z in self.motions)
        cosine, sine = np.cos(turned), np.sin(turned)
        return np.column_stack([cosine, cosine, sine]), np.column_stack([-sine, -sine, cosine])


IN_PLANE = Harmonic((0, 1), (X, Y, ABOUT_Z))
ANTI_PLANE = Harmonic((2,), (Z,))
VERTICAL = Harmonic((0, 1), (Y,), True)
TORSION = Harmonic((2,), (ABOUT_Y,), True)
ALONG_X = Harmonic((0, 1, 2), (X, ABOUT_Z), True, 1)
ALONG_Z = Harmonic((0, 1, 2), (Z, ABOUT_X), True, 1)
HARMONICS = {"plane": (IN_PLANE, ANTI_PLANE), "axisymmetric": (VERTICAL, TORSION, ALONG_X, ALONG_Z)}
