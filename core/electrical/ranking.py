"""The catalogue's conductors by what the line costs plus what its losses are worth (Air-e DE.MA.021 §13.3)."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ..errors import InputError
from ..progress import Progress, part, silent
from ..standards.criteria import Criteria
from .conductors import ConductorStudy, study_conductor
from .hot_curve import unheated, with_thermal_hot_curve
from .line import Circuit, circuit_of
from .wording import Status, overall

if TYPE_CHECKING:
    from ..design import Design

MOST_RANKED = 20


@dataclass(frozen=True)
class Candidate:
    conductor: str
    study: ConductorStudy
    line_cost: float  # of the spotted line or, without a design, of the phase cables alone
    design: "Design | None" = None

    @property
    def total_cost(self) -> float:
        return self.line_cost + self.study.losses_value

    @property
    def status(self) -> Status:
        return "fails" if self.design and not self.design.compliant else overall(self.study.verdicts)


def _alternatives(criteria: Criteria) -> list[str]:
    """Those with electrical data and as many cores as the line's; of a long catalogue, the nearest in size."""
    data = criteria.electrical.conductors
    own = data[criteria.line.conductor].cores
    names = [name for name in criteria.conductors if name in data and data[name].cores == own]

    def distance(name: str) -> tuple[bool, float]:
        chosen = criteria.line.conductor
        return name != chosen, abs(math.log(criteria.cables[name].area_mm2 / criteria.cables[chosen].area_mm2))

    nearest = sorted(names, key=distance)[:MOST_RANKED]
    return [name for name in names if name in nearest]


def _ranked(candidates: Iterable[Candidate]) -> list[Candidate]:
    return sorted(candidates, key=lambda each: (each.status == "fails", each.total_cost))


def screen_conductors(circuit: Circuit) -> list[Candidate]:
    """Quick: every conductor on the same supports, priced by its cable alone. Those that fail come last."""
    criteria, candidates = circuit.criteria, []
    bundled = criteria.cables[criteria.line.conductor].kind == "bundle"
    for name in _alternatives(criteria):
        if study := study_conductor(circuit, name):
            cables = 1 if bundled else study.supply.phases * study.supply.circuits
            length_m = cables * circuit.length_m * (1 + criteria.line.cable_allowance_pct / 100)
            candidates.append(Candidate(name, study, length_m * criteria.cables[name].cost))
    return _ranked(candidates)


def rank_conductors(design: "Design", progress: Progress = silent) -> list[Candidate]:
    """Spot the design's profile again for each conductor, with and without dampers, and keep each one's best."""
    from ..comparison import compare_variants

    criteria, names = design.criteria, _alternatives(design.criteria)
    if criteria.electrical.hot_curve or criteria.electrical.hot_current_a:
        # Each conductor runs at its own temperature, so each has its own criteria.
        circuit = circuit_of(design)
        batches = [(_heated(circuit, name), [name]) for name in names]
    else:
        batches = [(criteria, names)]
    best: dict[str, Candidate] = {}
    for index, (own, conductors) in enumerate(batches):
        share = part(progress, index / len(batches), (index + 1) / len(batches))
        for variant in compare_variants(design.profile, own, conductors, progress=share):
            name = variant.criteria.line.conductor
            if study := study_conductor(circuit_of(variant)):
                candidate = Candidate(name, study, variant.analysis.total_cost, variant)
                best[name] = _ranked([candidate, best.get(name, candidate)])[0]
    return _ranked(best.values())


def _heated(circuit: Circuit, name: str) -> Criteria:
    """The criteria for another conductor, with its own hot curve."""
    criteria = circuit.criteria
    cool = criteria.changed({"line": {"hot_c": None, "dampers": False}})
    # A hot_c above what the design's own conductor reaches is the user's, and stays.
    typed = (criteria.line.hot_c or 0) > (with_thermal_hot_curve(cool, circuit.altitude_m).line.hot_c or 0)
    variant = cool.changed({"line": {"conductor": name, "hot_c": criteria.line.hot_c if typed else None}})
    try:
        return with_thermal_hot_curve(variant, circuit.altitude_m)
    except InputError:
        # It would melt. It stays in the ranking, where its checks fail.
        return unheated(variant)
