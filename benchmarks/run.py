"""The whole benchmark, as the table of docs/performance.md. It needs a display, and the `benchmark` group."""

import json
import os
import statistics
import subprocess
import sys
import time
from dataclasses import replace

import numpy as np

import sbfem_gui
from benchmarks import models, peer, site_peer
from sbfem_gui.files.model_file import to_text
from sbfem_gui.model.templates import revolved
from sbfem_gui.results.half_space import StripLoad
from tests.builders import INDEX, case, error, reference
from tests.sites import SEEDS, STRUCTURES, project, spread_over

HARD_CASES = ("backward-wave", "shallow-base", "far-receiver", "light-damping")


def timed(work):
    time.sleep(0.5)  # Idle BLAS threads keep spinning for a while, and would slow whichever side comes next.
    start = time.perf_counter()
    result = work()
    return time.perf_counter() - start, result


def side_by_side(ours, theirs, repeats):
    """Our median time against the peer's, in words, and what each side found. They take turns."""
    runs = [[timed(side) for side in (ours, theirs)] for _ in range(repeats)]
    own, other = (statistics.median(run[side][0] for run in runs) for side in (0, 1))
    return f"{own:.3g} s, {own / other:.2f} × the peer's {other:.3g} s", runs[0][0][1], runs[0][1][1]


def against_site_peer(jobs, repeats):
    """Each job is a model and its points."""
    documents = [json.loads(to_text(model)) for model, _ in jobs]
    return side_by_side(
        lambda: [sbfem_gui.solve(model).displacement(points) for model, points in jobs],
        lambda: [site_peer.displacement(own, model.frequencies, at) for own, (model, at) in zip(documents, jobs)],
        repeats,
    )


def one_at_a_time(name):
    """A job for each frequency of a case, and the expected displacements."""
    references = {frequency: reference(name, frequency) for frequency in case(name).frequencies}
    jobs = [(case(name, frequencies=(frequency,)), own[0]) for frequency, own in references.items()]
    return jobs, [own[1] for own in references.values()]


def worst(found, expected):
    return f"{max(map(error, found, expected)):.0e}"


def apart(module, *arguments, threads=""):
    command, environment = (
        [sys.executable, "-m", f"benchmarks.{module}", *arguments],
        os.environ | {"SBFEM_THREADS": threads},
    )
    return json.loads(
        subprocess.run(command, check=True, capture_output=True, text=True, env=environment).stdout.splitlines()[-1]
    )


def gain_from_cores(name):
    """Also returns a run on all cores."""
    runs = [(apart("alone", name, threads="1"), apart("alone", name)) for _ in range(5)]
    return f"{statistics.median(one['seconds'] / every['seconds'] for one, every in runs):.2f} × as fast", runs[0][1]


def railway():
    jobs, expected = one_at_a_time("railway")
    against_site_peer(jobs[:1], 1)
    text, found, peers = against_site_peer(jobs, 7)
    text += f"; worst error {worst(found, expected)}, and the peer's {worst(peers, expected)}"
    yield "`railway`, its four frequencies one at a time", text
    text, (found,), (peers,) = against_site_peer([models.railway_sweep()], 3)
    gain, alone = gain_from_cores("railway")
    text += f", and {alone['peak'] / 1e9:.2f} GB; worst difference {worst(peers, found)}"
    yield "`railway`, 120 frequencies from 4 to 80 Hz", text
    yield "The same sweep on two cores against one", gain


def hard_cases():
    for name in HARD_CASES:
        runs = [apart("alone", name, threads="1") for _ in range(3)]
        seconds = statistics.median(run["seconds"] for run in runs)
        yield f"`{name}`, on one core", f"{seconds:.2f} s; worst error {runs[0]['error']:.0e}"


def half_space():
    points, expected, _ = reference("halfspace", 35)

    def against_peer(frequencies, repeats):
        model = case("halfspace", frequencies=tuple(frequencies))
        return side_by_side(
            lambda: sbfem_gui.solve(model).displacement(points), lambda: peer.displacement(frequencies, points), repeats
        )

    against_peer([35.0], 1)
    text, found, _ = against_peer([35.0], 15)
    yield "`halfspace` at 35 Hz", f"{text}; error {worst(found, [expected])}"
    frequencies = np.linspace(5, 35, 200)
    text, found, _ = against_peer(frequencies, 3)
    strip = StripLoad(case("halfspace").materials["ground"], "strain", 1e9, 0, 25, 0)
    expected = [strip.surface_motion(frequency, points[:20, 0]) for frequency in frequencies]
    yield "`halfspace`, 200 frequencies", f"{text}; worst error {worst(found[:, :20], expected)}"


def other_projects():
    for kind in STRUCTURES:
        jobs = [(model, spread_over(model, 50)) for model in (project(kind, seed) for seed in SEEDS)]
        yield f"{len(jobs)} seeded projects, one frequency each: {kind}", against_site_peer(jobs, 3)[0]
        sweep = replace(jobs[0][0], frequencies=models.PROJECT_SWEEP), jobs[0][1]
        yield "The first of them, 120 frequencies", against_site_peer([sweep], 1)[0]


def other_cases():
    for name in (name for name in INDEX if INDEX[name]["group"] in ("default", "ground") and name != "halfspace"):
        (jobs, expected), times, found = one_at_a_time(name), [], []
        for job in jobs:
            runs = [timed(lambda job=job: sbfem_gui.solve(job[0]).displacement(job[1])) for _ in range(3)]
            times.append(statistics.median(seconds for seconds, _ in runs))
            found.append(runs[0][1])
        yield f"`{name}`, its slowest frequency", f"{max(times):.2f} s; worst error {worst(found, expected)}"


def solids():
    for kind in (revolved.PointLoad, revolved.RingTrench, revolved.Pile, revolved.MachineFoundation):
        model = kind().build()
        loads = {"vertical": model}
        if kind is revolved.Pile:
            loads["horizontal"] = kind(direction=(1.0, 0.0)).build()
        for name, own in loads.items():
            runs = [timed(lambda own=own: sbfem_gui.solve(own).displacement([own.probes[0].at])) for _ in range(3)]
            yield f"Template: {kind.title.lower()}, {name} load", f"{statistics.median(run[0] for run in runs):.2f} s"


def in_time():
    for title, name in (
        ("A 40 s record up to 15 Hz, through a valley of 300 × 40 m", "valley"),
        ("The same with soil that softens", "softening valley"),
        ("The record up to 10 Hz, through a slope", "slope"),
        ("`railway` under a Ricker pulse of 15 Hz", "pulse"),
    ):
        runs = [apart("alone", name) for _ in range(3)]
        seconds, peak = (statistics.median(run[key] for run in runs) for key in ("seconds", "peak"))
        yield title, f"{seconds:.1f} s and {peak / 1e9:.1f} GB; estimated error {runs[0]['error']:.0e}"


def animation():
    runs = [apart("window", "--examples") for _ in range(3)]
    rates = {name: statistics.median(run[name] for run in runs) for name in runs[0]}
    slowest = min(rates, key=rates.get)
    yield "Animation of the examples", f"{rates[slowest]:.0f} (`{slowest}`) to {max(rates.values()):.0f} frames/s"


def scaling():
    site = apart("alone", "site")
    text = f"{site['seconds']:.1f} s and {site['peak'] / 1e9:.1f} GB; error {site['error']:.0e}"
    yield "A site of 100 × 10 shear wavelengths", text
    few, many = apart("alone", "100 tiles"), apart("alone", "1000 tiles")
    text = f"{many['seconds'] / few['seconds']:.1f} × the time ({many['seconds']:.1f} s), "
    text += f"{many['added'] / few['added']:.1f} × the added memory"
    yield "1,000 unequal subdomains against 100", text
    short, long = apart("alone", "200 frequencies"), apart("alone", "2000 frequencies")
    text = f"{long['peak'] / short['peak']:.2f} × the memory ({long['peak'] / 1e6:.0f} MB), in {long['seconds']:.1f} s"
    yield "2,000 frequencies against 200", text
    near, far = apart("alone", "receiver at 500 m"), apart("alone", "receiver at 4000 m")
    text = f"{far['seconds'] / near['seconds']:.1f} × the time ({far['seconds']:.1f} s)"
    yield "`far-receiver`, with a point at 4,000 m against 500 m", text


def cores():
    for title, name in (("the wide site", "site"), ("the paper's scheme", "paper")):
        yield f"Two cores against one: {title}", gain_from_cores(name)[0]


def window():
    starts = []
    for _ in range(6):
        start = time.time()
        starts.append(apart("window", "--start-only")["shown at"] - start)
    yield "The window appears", f"{statistics.median(starts[1:]):.2f} s"
    runs = [apart("window") for _ in range(3)]
    figures = {key: statistics.median(run[key] for run in runs) for key in runs[0]}
    for title, key in (
        ("`railway`: from Solve to its provisional picture", "first picture"),
        ("The same for 120 frequencies", "first picture of a sweep"),
        ("`railway` at one frequency: from an edited load to its judged picture", "edit to picture"),
        ("Longest stall while libraries load", "stall while loading"),
        ("Longest stall up to the first frame", "stall at the first solve"),
        ("Longest stall while the paper's scheme solves", "stall while solving"),
        ("From Cancel until the workers have stopped, in the sweep of `railway`", "cancel"),
        ("A frame of a drag among 1,000 subdomains", "drag frame"),
        ("The first frame of that drag", "slowest drag frame"),
        ("The drop that ends it", "drop"),
    ):
        yield title, f"{figures[key]:.3f} s"
    yield "Animation of `railway`", f"{figures['frames per second']:.0f} frames/s"


if __name__ == "__main__":
    print("| Work | Measured |\n|---|---|")
    solves = railway, hard_cases, half_space, other_projects, other_cases, solids, in_time, scaling, cores
    for part in (*solves, window, animation):
        for row in part() if part.__name__ in sys.argv or len(sys.argv) == 1 else ():
            print(f"| {' | '.join(row)} |", flush=True)
