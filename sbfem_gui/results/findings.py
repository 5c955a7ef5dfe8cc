"""All that has been found out about a model, as it is kept with the model's file."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from sbfem_gui.model.edits.entries import numbered
from sbfem_gui.model.values import Model
from sbfem_gui.model.variants import probes_in
from sbfem_gui.results.designs import ParameterStudy
from sbfem_gui.results.plots.comparison import ALONE, Run
from sbfem_gui.results.plots.plotting import Choices
from sbfem_gui.results.solution import Solution


class Kept(NamedTuple):
    """An earlier run, to lay over later ones."""

    name: str
    solution: Solution


@dataclass(frozen=True)
class Findings:
    """`solutions` are by the names of the designs."""

    solutions: dict[str, Solution] = field(default_factory=dict)
    kept: Kept | None = None
    study: ParameterStudy | None = None
    choices: Choices = field(default_factory=Choices)

    def runs(self, model: Model) -> list[Run]:
        """With the model's probes, wherever they lie in each design."""
        names = [ALONE] if len(self.solutions) == 1 and not model.variants else self.solutions
        runs = [
            Run(shown, own, probes_in(model, name, {})) for shown, (name, own) in zip(names, self.solutions.items())
        ]
        if self.kept and self.kept.solution not in self.solutions.values():
            name = numbered(self.kept.name, names) if self.kept.name in names else self.kept.name
            runs.append(Run(name, self.kept.solution, model.probes, "kept"))
        return runs
