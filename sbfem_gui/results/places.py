"""Points, located once in each mesh that is asked for values at them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from sbfem_gui.mesh.cells import Partition
from sbfem_gui.mesh.locating import Locations, locate
from sbfem_gui.mesh.resolution import Reach
from sbfem_gui.results.reaching import needs, reach_for
from sbfem_gui.results.sampling import Samples, samples_at
from sbfem_gui.results.state import State
from sbfem_gui.runtime.monitor import Monitor
from sbfem_gui.solver.scheme import Response

VALUES_AT_ONCE = 1_000_000


class Places:
    """`points` are measured from the topology's origin, and lie at `locations` in a first `partition`.

    They are of the section, which has turned round any axis by their `angles`.
    """

    def __init__(self, points: np.ndarray, locations: Locations, angles: np.ndarray, partition: Partition) -> None:
        self._points, self._angles, self._first, self._located = points, angles, partition, {partition: locations}

    def by_reach(self) -> dict[Reach, np.ndarray]:
        """The points in the model that each solution serves."""
        locations, groups = self._located[self._first], defaultdict(list)
        inside = np.flatnonzero(locations.side >= 0)
        for point, needed in zip(inside, needs(self._first, locations.take(inside))):
            groups[reach_for(self._first.topology, needed)].append(point)
        return {reach: np.array(points) for reach, points in groups.items()}

    def sample(
        self, state: State, responses: Sequence[Response | None], chosen: np.ndarray, monitor: Monitor, share: str
    ) -> None:
        """Fills in some points of a state, which has a row for each response."""
        for rows, found, samples in self.samples(responses, chosen, state.has_gradients, monitor, share):
            state.put(rows, found, samples.state(self._angles[found]))

    def samples(
        self, responses: Sequence[Response | None], chosen: np.ndarray, gradients: bool, monitor: Monitor, share: str
    ) -> Iterator[tuple[Sequence[int], np.ndarray, Samples]]:
        """For each few responses that share a layout: their rows, the chosen points that they have, and the values."""
        by_layout = defaultdict(list)
        for row, response in enumerate(responses):
            if response:
                by_layout[response.layout].append((row, response))
        step = max(1, VALUES_AT_ONCE // max(len(chosen), 1))
        for layout, entries in by_layout.items():
            locations = self._in(layout.mesh.partition)
            found = chosen[locations.side[chosen] >= 0]
            for first in range(0, len(entries), step) if len(found) else ():
                rows, own = zip(*entries[first : first + step])
                yield rows, found, samples_at(own, locations.take(found), gradients, monitor, share)

    def _in(self, partition: Partition) -> Locations:
        if partition not in self._located:
            self._located[partition] = locate(partition, self._points)
        return self._located[partition]
