"""The whole benchmark, as the table of docs/performance.md. It needs a display, and the `benchmark` group."""

import json
import os
import statistics
import subprocess
import sys
import time

import numpy as np

import sbfem_gui
from benchmarks import peer
from sbfem_gui.results.half_space import StripLoad
from tests.builders import INDEX, case, error, reference

POINTS, AT_35_HZ, _ = reference("halfspace", 35)


def timed(work):
    time.sleep(0.5)  # Idle BLAS threads keep spinning for a while, and would slow whichever side comes next.
    start = time.perf_counter()
    result = work()
    return time.perf_counter() - start, result


def side_by_side(frequencies, repeats):
    """The median times of ours and the peer's, taken in turn, and our displacements."""
    model = case("halfspace", frequencies=tuple(frequencies))
    sides = lambda: sbfem_gui.solve(model).displacement(POINTS), lambda: peer.displacement(frequencies, POINTS)
    runs = [[timed(side) for side in sides] for _ in range(repeats)]
    return *(statistics.median(run[side][0] for run in runs) for side in (0, 1)), runs[0][0][1]


def apart(module, *arguments, threads=""):
    command, environment = (
        [sys.executable, "-m", f"benchmarks.{module}", *arguments],
        os.environ | {"SBFEM_THREADS": threads},
    )
    return json.loads(
        subprocess.run(command, check=True, capture_output=True, text=True, env=environment).stdout.splitlines()[-1]
    )


def against_the_peer():
    side_by_side([35.0], 1)
    ours, theirs, found = side_by_side([35.0], 15)
    text = f"{ours:.3f} s, {ours / theirs:.1f} × the peer's {theirs:.3f} s; error {error(found[0], AT_35_HZ):.0e}"
    yield "`halfspace` at 35 Hz", text, "3 ×", "1 ×"
    frequencies, strip = (
        np.linspace(5, 35, 200),
        StripLoad(case("halfspace").materials["ground"], "strain", 1e9, 0, 25, 0),
    )
    ours, theirs, found = side_by_side(frequencies, 3)
    worst = max(
        error(u[:20], strip.surface_motion(frequency, POINTS[:20, 0])) for frequency, u in zip(frequencies, found)
    )
    text = f"{ours:.2f} s, {ours / theirs:.2f} × the peer's {theirs:.1f} s; worst error {worst:.0e}"
    yield "`halfspace`, 200 frequencies", text, "0.5 ×", "0.1 ×"


def other_cases():
    for name in (name for name in INDEX if INDEX[name]["group"] != "differences" and name != "halfspace"):
        times, errors = [], []
        for frequency in case(name).frequencies:
            model, (points, expected, _) = case(name, frequencies=(frequency,)), reference(name, frequency)
            runs = [
                timed(lambda model=model, points=points: sbfem_gui.solve(model).displacement(points)) for _ in range(3)
            ]
            times.append(statistics.median(seconds for seconds, _ in runs))
            errors.append(error(runs[0][1][0], expected))
        yield f"`{name}`, its slowest frequency", f"{max(times):.2f} s; worst error {max(errors):.0e}", "2 s", "0.3 s"


def scaling():
    site = apart("alone", "site")
    text = f"{site['seconds']:.1f} s and {site['peak'] / 1e9:.1f} GB; error {site['error']:.0e}"
    yield "A site of 100 × 10 shear wavelengths", text, "60 s, 4 GB", "10 s"
    few, many = apart("alone", "100 tiles"), apart("alone", "1000 tiles")
    text = f"{many['seconds'] / few['seconds']:.1f} × the time ({many['seconds']:.1f} s), "
    text += f"{many['added'] / few['added']:.1f} × the added memory"
    yield "1,000 unequal subdomains against 100", text, "20 ×, 15 ×", "10 ×"
    short, long = apart("alone", "200 frequencies"), apart("alone", "2000 frequencies")
    text = f"{long['peak'] / short['peak']:.2f} × the memory ({long['peak'] / 1e6:.0f} MB), in {long['seconds']:.1f} s"
    yield "2,000 frequencies against 200", text, "2 ×", ""


def cores():
    for title, name in (("the wide site", "site"), ("the sweep", "200 frequencies"), ("the paper's scheme", "paper")):
        gain = statistics.median(
            apart("alone", name, threads="1")["seconds"] / apart("alone", name)["seconds"] for _ in range(3)
        )
        yield f"All cores against one: {title}", f"{gain:.2f} × as fast", "", ""


def window():
    starts = []
    for _ in range(6):
        start = time.time()
        starts.append(apart("window", "--start-only")["shown at"] - start)
    yield "The window appears", f"{statistics.median(starts[1:]):.2f} s", "1 s", "0.4 s"
    runs = [apart("window") for _ in range(3)]
    figures = {key: statistics.median(run[key] for run in runs) for key in runs[0]}
    for title, key, must, aim in (
        ("From the end of the solve to the first frame", "first frame", "0.5 s", "0.1 s"),
        ("From an edited load to its picture", "edit to picture", "", ""),
        ("Longest stall while libraries load", "stall while loading", "0.1 s", ""),
        ("Longest stall up to the first frame", "stall at the first solve", "0.1 s", ""),
        ("Longest stall while the paper's scheme solves", "stall while solving", "0.1 s", ""),
        ("From Cancel until the worker has stopped", "cancel", "1 s", ""),
        ("A frame of a drag among 1,000 subdomains", "drag frame", "", ""),
        ("The first frame of that drag", "slowest drag frame", "", ""),
        ("The drop that ends it", "drop", "", ""),
    ):
        yield title, f"{figures[key]:.3f} s", must, aim
    yield "Animation of the example", f"{figures['frames per second']:.0f} frames/s", "", "12 frames/s"


if __name__ == "__main__":
    print("| Work | Measured | Limit | Aim |\n|---|---|---|---|")
    for part in (against_the_peer, other_cases, scaling, cores, window):
        for row in part() if part.__name__ in sys.argv or len(sys.argv) == 1 else ():
            print(f"| {' | '.join(row)} |", flush=True)
