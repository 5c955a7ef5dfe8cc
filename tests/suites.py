"""A layer on rock under three made-up records of different lengths and steps, and their spectra by closed forms."""

import numpy as np

from sbfem_gui import Ground, Layer, Model, Probe, Settings, Signal, Variant, Wave
from tests.builders import ROCK, SAND
from tests.results.test_time import oscillator_peak
from tests.time_oracles import filtered, layer_over_outcrop

HIGHEST, PERIODS = 5.0, (0.3, 0.5, 1.0)


def record(name, size, frequency, length, step):
    times = np.arange(0, length, step)
    motion = size * np.sin(np.pi * times / length) ** 4 * np.sin(2 * np.pi * frequency * times)
    return Signal(name=name, step=step, values=tuple(np.gradient(np.gradient(motion, step), step).tolist()))


RECORDS = record("a", 0.01, 2, 4, 0.01), record("b", 0.05, 1.5, 5, 0.02), record("c", 0.001, 3, 3, 0.005)
SUITE = Model(
    materials={"soil": SAND, "rock": ROCK},
    ground=Ground((Layer("soil", "depth"), Layer("rock"))),
    parameters={"depth": 6.0},
    waves=(Wave("SH", outcrop=True),),
    solver=Settings(tolerance=0.01),
    probes=(Probe((0, 0), "top"),),
    signal=Signal(name="a", step=0.01, values=RECORDS[0].values, of="acceleration", highest=HIGHEST),
    variants=tuple(Variant(own.name, signal=own) for own in RECORDS[1:]),
)


def mean_spectrum(records, depth=None, soil=SAND, rock=ROCK):
    """At the surface, in m/s². Without a depth, of the records themselves."""

    def transfer(frequencies):
        return layer_over_outcrop(soil, depth, rock, frequencies) if depth else 1

    product = np.ones(len(PERIODS))
    for own in records:
        motion = filtered(own.values, own.step, transfer, len(own.values), HIGHEST, 2**14)
        product *= [oscillator_peak(motion, own.step, period) for period in PERIODS]
    return product ** (1 / len(records))
