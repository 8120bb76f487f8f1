"""How hard to search. It depends only on the size of the problem, so results are the same from run to run."""

from dataclasses import dataclass, replace

from ..corridor import Corridor
from ..errors import InputError
from .levels import Levels, levels_of
from .prices import Detail, Fineness
from .search import Beam

LEAST_STEP_M = 0.5
_STEPS_M = (25.0, 20.0, 16.0, 15.0, 12.0, 10.0, 9.0, 8.0, 7.0, 6.0, 5.0, 4.0, 3.0, 2.5, 2.0, 1.5, 1.0)
_STEPS_IN_A_SPAN = (14, 21)
_MOST_STATION_PAIRS = 12_000_000
_SHORT_LINE_SPANS = 12
_SHORTEST_USEFUL = 0.35  # of the basic span
_USUAL_BEAM = Beam(tails=130, joins=1600)
_WIDEST_BEAM = 4  # times the usual
_TOWER_BEAM = Beam(tails=4000, joins=40_000, slopes=10, levels=3)
_LOCAL_BEAM = Beam(tails=500, joins=4000)
_REFINING_BEAM = Beam(tails=350, joins=5000, slopes=1, levels=4)


@dataclass(frozen=True)
class Effort:
    fineness: Fineness
    beam: Beam
    sample_m: float  # how closely the ground is followed
    min_span_m: float  # of the first search; shorter spans are tried where it finds a violation
    thins: bool = True  # see `Lattice.thin_out`
    refining_beam: Beam = _REFINING_BEAM
    refining_steps: float = 1.2  # how far each support may then move
    thorough: bool = True  # also try the template, refine the result, and repair more than once

    @property
    def local_beam(self) -> Beam:
        """For searching a stretch again, which may be done many times."""
        return _LOCAL_BEAM if self.thorough else self.beam


_USUAL = Fineness(
    20,
    running=Detail(20, (-0.08, 0.0, 0.07, 0.14, 0.22, 0.33, 0.5)),
    strain=Detail(4, (-0.5, -0.25, -0.08, 0.08, 0.3), 4),
    special=Detail(3, (-0.3, -0.05, 0.1, 0.35), 7),
    tower_stride=10,
)
# On a short line one pole is several per cent of the cost, and there is time to spare.
_FINE = Fineness(
    16,
    running=Detail(32, (-0.12, -0.04, 0.02, 0.07, 0.12, 0.17, 0.23, 0.3, 0.4, 0.55)),
    strain=Detail(8, (-0.6, -0.4, -0.25, -0.12, 0.0, 0.12, 0.3, 0.5)),
    special=Detail(8, (-0.4, -0.22, -0.1, 0.0, 0.1, 0.22, 0.4)),
    tower_stride=5,
)


def _levels(corridor: Corridor) -> list[Levels]:
    return [levels_of(corridor.criteria, stretch.climate) for stretch in corridor.sites.stretches]


def _least_step_m(corridor: Corridor) -> float:
    length_m = corridor.route.length_m
    reach_m = min(max(levels.span_limit_m for levels in _levels(corridor)), length_m)
    return max(LEAST_STEP_M, round((length_m * reach_m / _MOST_STATION_PAIRS) ** 0.5 + 0.05, 1))


def default_step_m(corridor: Corridor) -> float:
    """A fourteenth to a twenty-first of the basic span, whichever wastes least of it: most spans are that long."""
    basic_m = min(levels.basic_span_m for levels in _levels(corridor))
    fewest, most = _STEPS_IN_A_SPAN
    steps_m = [step_m for step_m in _STEPS_M if fewest <= basic_m / step_m <= most] or [basic_m / fewest]
    return max(min(steps_m, key=lambda step_m: round((basic_m + 1e-6) % step_m, 3)), _least_step_m(corridor))


def effort_for(corridor: Corridor, step_m: float) -> Effort:
    """Also refuses a step that is too long to place spans with, or too short to finish with."""
    least_m, longest_m = _least_step_m(corridor), min(levels.span_limit_m for levels in _levels(corridor))
    if not least_m <= step_m <= max(longest_m, least_m):
        raise InputError(
            f"The step is {step_m:g} m. For this line give {least_m:g} to {longest_m:g} m, or split the route.",
            f"El paso es de {step_m:g} m. Aquí indique de {least_m:g} a {longest_m:g} m, o divida el trazado.",
        )
    basic_m, min_span_m = min(levels.basic_span_m for levels in _levels(corridor)), corridor.criteria.line.min_span_m
    if corridor.route.length_m <= _SHORT_LINE_SPANS * basic_m:
        beam = Beam(tails=2000, joins=30_000, slopes=25, levels=2, results=8)
        return Effort(_FINE, beam, min(step_m, basic_m / 70), min_span_m, thins=False, refining_beam=beam)
    if corridor.criteria.rated:
        # Towers are few and dear, and on a ridge a short span often spares a heavy one.
        return Effort(_FINE, _TOWER_BEAM, min(step_m, basic_m / 100), min_span_m, thins=False)
    # A finer step has more tails to tell apart.
    width = min(max(basic_m / _STEPS_IN_A_SPAN[1] / step_m, 1), _WIDEST_BEAM)
    beam = Beam(tails=round(_USUAL_BEAM.tails * width), joins=round(_USUAL_BEAM.joins * width))
    return Effort(_USUAL, beam, min(step_m, basic_m / _STEPS_IN_A_SPAN[0]), max(min_span_m, _SHORTEST_USEFUL * basic_m))


def quick_effort(corridor: Corridor, step_m: float) -> Effort:
    """For comparing many routes: a narrow search, with no template and no refining."""
    usual, beam = effort_for(corridor, step_m), Beam(tails=150, joins=1000)
    return replace(usual, fineness=_USUAL, beam=beam, sample_m=step_m, thins=True, thorough=False)
