"""Rewrites the references of the sections that soften, or of those named, by finite elements. All take ten minutes."""

import sys

import numpy as np

from tests.builders import error
from tests.softening_oracles import Mesh, Shaken, shaken_section
from tests.softening_sites import REFERENCES, SECTIONS

FINE = {"order": 4, "reach": 500, "vectors": 70, "size": 4096, "tolerance": 5e-4}
FINER = {"order": 6, "reach": 650, "vectors": 100, "size": 8192, "tolerance": 1e-4}


def dam_mesh(order):
    levels = np.array([0, 1, 3, 5.5, 8, 10.5, 13, 15.5, 18, 20])
    xs = np.outer(35 - 31 * levels / 20, [0, 0.15, 0.3, 0.45, 0.6, 0.75, 0.9, 1])
    return Mesh(levels, xs, np.zeros((9, 7), int), order)


def basin_mesh(order, reach):
    """Graded toward the basin's corners. Damping kills what the side at `reach` sends back."""
    levels = np.array([-18, -14, -10, -8.5, -8, -7.5, -5.5, -3.5, -1.5, 0])
    edge = 12 + 1.5 * np.maximum(levels + 8, 0)[:, None]
    near = edge * [0, 0.25, 0.5, 0.7, 0.85, 0.96], edge + (48 - edge) * [0, 0.02, 0.1, 0.25, 0.45, 0.7]
    far = np.linspace(48, reach, round((reach - 48) / 22) + 1)
    xs = np.hstack([*near, np.tile(far, (len(levels), 1))])
    kinds = np.zeros((9, xs.shape[1] - 1), int)
    kinds[:4], kinds[4:, :6] = 1, 2
    return Mesh(levels, xs, kinds, order, is_level=True)


def slab_mesh(order, reach):
    """Graded toward the slab's corner."""
    steps = np.array([0.01, 0.05, 0.2, 0.6])
    levels = np.array([-18, -13, -8, -5, -3, *(-1 - steps[::-1]), -1, *(steps - 1), 0])
    across = [0, 2, *(4 - steps[::-1]), 4, *(4 + steps), 6, 9, 14, 22, 34, *np.linspace(48, reach, round(reach / 22))]
    kinds = np.zeros((len(levels) - 1, len(across) - 1), int)
    kinds[:2], kinds[9:, :6] = 1, 2
    return Mesh(levels, np.tile(across, (len(levels), 1)), kinds, order, is_level=True)


def reference(model, receivers, inside, order, reach, **settings):
    in_layers = slab_mesh if "slab" in model.materials else basin_mesh
    mesh = in_layers(order, reach) if model.ground else dam_mesh(order + 2)
    acceleration, *soil = shaken_section(model, mesh, [*receivers, *inside], **settings)
    return Shaken(acceleration[:, : len(receivers)], *(own[len(receivers) :] for own in soil))


def main():
    references = dict(np.load(REFERENCES))
    for name in sys.argv[1:] or SECTIONS:
        fine, finer = (reference(*SECTIONS[name], **own) for own in (FINE, FINER))
        motion = max(map(error, fine.acceleration.swapaxes(0, 1), finer.acceleration.swapaxes(0, 1)))
        strain = np.abs(fine.strain / finer.strain - 1).max()
        print(f"{name}: two solutions differ by {motion:.1e} in acceleration and {strain:.1e} in strain", flush=True)
        references |= {f"{name}: {field}": own.astype(np.float32) for field, own in finer._asdict().items()}
    np.savez_compressed(REFERENCES, **references)


if __name__ == "__main__":
    main()
