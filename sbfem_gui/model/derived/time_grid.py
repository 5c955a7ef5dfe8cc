"""The frequencies that a solve in time starts from. More are added where the answer turns out to need them."""

from __future__ import annotations

import math

from sbfem_gui.model import limits
from sbfem_gui.model.derived.bodies import bodies, free_motions
from sbfem_gui.model.problems import InputError
from sbfem_gui.model.signals import frequency_leaving, highest_of, integrations_of
from sbfem_gui.model.topology import Topology

# No resonance is narrower than the damping ratio. Steps of this share of it follow one to about 0.2 %.
PER_DAMPING = 0.35
DAMPING_RANGE = (0.01, 0.05)
# A wave that crosses the model turns by about a radian in each step.
PER_CROSSING = 6
# At low frequencies, steps are this share of the frequency.
WIDEST_STEP = 0.2
FEWEST_STEPS = 40
# Below this share of one wave across the model, or of the signal's energy, the answer is a smooth continuation.
LOWEST_WAVES, LOWEST_ENERGY = 0.01, 1e-4


def crossing_time(topology: Topology) -> float:
    """Of the slowest wave, across the near field."""
    return topology.size / topology.slowest_speed


def order_of(topology: Topology) -> int:
    """The power of the frequency that keeps displacement finite at 0 Hz. A free body is carried off by a push."""
    model = topology.model
    is_loose = bool(model.loads or model.footings) and any(free_motions(topology, bodies(topology)))
    return 2 if is_loose else integrations_of(model)


def grows_logarithmically(topology: Topology) -> bool:
    """Whether displacement does so toward 0 Hz, as that of a line load on a half-space does."""
    model = topology.model
    is_open = not model.is_revolved and any(far.centre is not None for far in topology.far_fields)
    return is_open and bool(model.loads or model.footings or not model.waves) and not order_of(topology)


def first_frequencies(topology: Topology) -> tuple[float, ...]:
    """Rising to the signal's highest. Raises `InputError` if they are too many."""
    signal = topology.model.signal
    assert signal
    highest, crossing, damping = highest_of(signal), crossing_time(topology), _least_damping(topology)
    lowest = LOWEST_WAVES / crossing
    if not order_of(topology):
        lowest = max(lowest, frequency_leaving(signal, 1 - LOWEST_ENERGY))
    return frequency_grid(lowest, highest, crossing, damping)


def frequency_grid(lowest: float, highest: float, crossing: float, damping: float) -> tuple[float, ...]:
    """For waves that take so long to cross a model, and ring with so much damping."""
    found, longest = [highest], min(1 / (PER_CROSSING * crossing), highest / FEWEST_STEPS)
    while found[-1] > min(lowest, highest / 9):
        by_damping = PER_DAMPING * damping * math.hypot(found[-1], 0.5 / crossing)
        found.append(float(f"{found[-1] - min(by_damping, longest, WIDEST_STEP * found[-1]):.8g}"))
        if len(found) > limits.FREQUENCIES:
            text = f"Up to {highest:g} Hz, the signal needs more than {limits.FREQUENCIES:,} frequencies in this model."
            raise InputError(f"{text} Lower its highest frequency, or check the units.")
    return tuple(found[::-1])


def _least_damping(topology: Topology) -> float:
    """A half-space cannot ring, however little it is damped."""
    open_ground = {topology.material(far.item) for far in topology.far_fields if far.centre is not None}
    ringing = {topology.material(item) for item in topology.left_of.values()} - open_ground
    return min(max(min((own.damping for own in ringing), default=1.0), DAMPING_RANGE[0]), DAMPING_RANGE[1])
