"""What is asked of the solver."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, field

from sbfem_gui.mesh.resolution import NO_REACH, Reach
from sbfem_gui.model.topology import Topology
from sbfem_gui.runtime.monitor import SILENT, Monitor
from sbfem_gui.solver.scheme import Outcome, Response
from sbfem_gui.solver.workspace import Workspace


@dataclass(frozen=True)
class Request:
    """`deliver` hears of each frequency once. `preview` may hear of it before, while it is still to be judged.

    The `watched` frequency is previewed first of all. Unless it `is_judged`, the first solution is delivered as it is.
    """

    topology: Topology
    frequencies: Sequence[float]
    deliver: Callable[[Outcome], None] = lambda outcome: None
    monitor: Monitor = SILENT
    reach: Reach = NO_REACH
    workspace: Workspace = field(default_factory=Workspace)
    executor: Executor | None = None
    preview: Callable[[Response], None] = lambda response: None
    watched: float | None = None
    is_judged: bool = True
