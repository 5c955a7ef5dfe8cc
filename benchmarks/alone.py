"""One measurement in a process of its own, so that its peak memory is its own. Prints one line of JSON."""

import json
import re
import sys
import time
from pathlib import Path

import numpy as np

import sbfem_gui
from benchmarks import models
from sbfem_gui.model.topology import Topology
from sbfem_gui.results.half_space import as_strip_load
from tests.builders import case, error, reference

HALF_SPACE_POINTS = reference("halfspace", 35)[0]
WORK = {
    "site": lambda: (models.wide_site(), np.column_stack([np.linspace(-430, 430, 400), np.zeros(400)])),
    "100 tiles": lambda: (models.tiles(10, 10, 0.2), [(5, -5)]),
    "1000 tiles": lambda: (models.tiles(40, 25, 0.2), [(5, -5)]),
    "200 frequencies": lambda: (case("halfspace", frequencies=tuple(np.linspace(5, 35, 200))), HALF_SPACE_POINTS),
    "2000 frequencies": lambda: (case("halfspace", frequencies=tuple(np.linspace(5, 35, 2000))), HALF_SPACE_POINTS),
    "railway": models.railway_sweep,
    "valley": models.shaken_valley,
    "softening valley": models.softening_valley,
    "slope": models.shaken_slope,
    "pulse": models.struck_railway,
    "receiver at 500 m": lambda: (case("far-receiver"), [(500, 0)]),
    "receiver at 4000 m": lambda: (case("far-receiver"), [(4000, 0)]),
    "paper": lambda: (case("halfspace-differences", frequencies=(15, 25)), HALF_SPACE_POINTS),
}


def peak_bytes():
    """Not from getrusage, which starts at the parent's peak."""
    return 1024 * int(re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1])


def main(name):
    sbfem_gui.solve(case("cantilever", frequencies=(60,)))
    model, points = WORK[name]() if name in WORK else (case(name), reference(name, case(name).frequencies[0])[0])
    idle, start = peak_bytes(), time.perf_counter()
    results = sbfem_gui.solve(model)
    found = results.history(points, "acceleration") if model.signal else results.displacement(points)
    figures = {"seconds": time.perf_counter() - start, "peak": peak_bytes(), "added": peak_bytes() - idle}
    figures["error"] = float((results.history_error(points) if model.signal else results.errors).max())
    if name == "site":
        figures["error"] = error(found[0], as_strip_load(Topology(model), 20).surface_motion(20, points[:, 0]))
    elif name not in WORK:
        figures["error"] = max(error(u, reference(name, f)[1]) for f, u in zip(model.frequencies, found))
    print(json.dumps(figures))


if __name__ == "__main__":
    main(sys.argv[1])
