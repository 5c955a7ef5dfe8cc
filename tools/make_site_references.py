"""Rewrites the reference values of the seeded projects, by NGSolve. It needs the `benchmark` group."""

import json

import numpy as np

from benchmarks import site_peer
from sbfem_gui.files.model_file import to_text
from tests.builders import error
from tests.sites import POINT_COUNT, REFERENCES, SEEDS, STRUCTURES, project, spread_over

FINE = {"order": 8, "levels": 4, "decay": 6, "across": 7, "corner": 0.2}
FINER = {"order": 9, "levels": 5, "decay": 7, "across": 9, "corner": 0.15}


def main():
    references = {}
    for name, model in ((f"{kind} {seed}", project(kind, seed)) for kind in STRUCTURES for seed in SEEDS):
        document, points = json.loads(to_text(model)), spread_over(model, POINT_COUNT)
        # Elements of about two metres, however long the waves are.
        waves = min(0.5, model.frequencies[0] / 80)
        fine, finer = (
            site_peer.displacement(document, model.frequencies, points, waves=waves, **own)[0] for own in (FINE, FINER)
        )
        print(f"{name} at {model.frequencies[0]:g} Hz: two meshes differ by {error(fine, finer):.0e}", flush=True)
        references[name] = finer.astype(np.complex64)
    np.savez_compressed(REFERENCES, **references)


if __name__ == "__main__":
    main()
