"""Spotting a line or a part of one. The search proposes; every line is then sized for its real loads and judged."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Literal, get_args

import numpy as np

from ..arrays import Array
from ..checks.analysis import Analysis, Finding
from ..checks.judge import check_names, check_stations, judge
from ..corridor import Corridor
from ..errors import InputError, choose_from
from ..language import Text
from ..layout import Layout, Support
from ..progress import Progress, part, silent
from ..stations import format_station
from ..terrain.constraints import Constraints
from .effort import Effort, default_step_m, effort_for
from .graph import Graph
from .lattice import Lattice, regular_stations_m
from .menu import Role
from .mixing import better_stretches
from .pins import Pin, pin_given, pin_of, required_pins
from .search import search
from .sizing import Stake, size, stake_of
from .template import template_lines

Method = Literal["optimal", "template"]
METHODS: tuple[Method, ...] = get_args(Method)
Window = tuple[float, float]
_FINE_STEP_M = 1.0
_FINE_SAMPLE_M, _REFINING_SAMPLE_M = 2.0, 3.0
_REPAIR_ROUNDS = 4
_REPAIR_MIN_SPAN_M = 10.0
_TEMPLATES_SIZED = 2
# No choice of supports mends these.
_FIXED_RULES = ("deflection", "structure-spacing", "unknown-ground")


@dataclass(frozen=True, eq=False)
class Judged:
    layout: Layout
    analysis: Analysis

    @property
    def merit(self) -> tuple[int, float]:
        """Less is better: first the violations, then the cost."""
        return len(self.analysis.errors), round(self.analysis.cost, 2)


@dataclass(frozen=True, eq=False)
class Spotted:
    best: Judged
    template: Judged


class Spotter:
    def __init__(self, corridor: Corridor, step_m: float | None = None, effort: Effort | None = None) -> None:
        self.corridor = corridor
        self.step_m = default_step_m(corridor) if step_m is None else step_m
        self.effort = effort or effort_for(corridor, self.step_m)
        self._hopeless: list[Finding] = []

    def spot(self, method: Method = "optimal", locked: Iterable[Support] = (), progress: Progress = silent) -> Spotted:
        """The whole line, around any locked supports. The least-cost line is never dearer than the template's."""
        if method not in METHODS:
            unknown = Text(f"The method «{method}» is not known. ", f"El método «{method}» no se conoce. ")
            raise InputError(unknown + choose_from(method, METHODS))
        corridor = self.corridor
        pins = required_pins(corridor, self._given(replace(support, locked=True) for support in locked))
        candidates_m = regular_stations_m(corridor, self.step_m)
        lattice = Lattice(
            corridor, pins, candidates_m, sample_m=self.effort.sample_m, min_span_m=self.effort.min_span_m
        )
        if self.effort.thins:
            lattice.thin_out()
        graph = Graph(lattice, self.effort.fineness, part(progress, 0, 0.4))
        if method == "optimal" and not self.effort.thorough:
            quick = self._repair(self._best(search(graph, self.effort.beam, part(progress, 0.4, 0.9))), silent)
            return Spotted(quick, quick)
        # The least-cost line goes first, so that what even it cannot mend is not tried again for each template.
        found = []
        if method == "optimal":
            lines = search(graph, self.effort.beam, part(progress, 0.4, 0.7))
            found.append(self._repair(self._best(lines), part(progress, 0.7, 0.75)))
        slid = template_lines(graph)[:_TEMPLATES_SIZED]
        del graph, lattice
        progress(0.82)
        template = min((self._repair(self._best([line]), silent) for line in slid), key=lambda each: each.merit)
        best = min([*found, template], key=lambda each: each.merit)
        if method == "optimal":
            best = self._refine(best, part(progress, 0.85, 0.98))
        progress(1.0)
        return Spotted(best, template)

    def respot(self, layout: Layout, windows: Sequence[Window], progress: Progress = silent) -> Judged:
        """Spot again the unlocked supports strictly inside some stretches; the others keep their place and shape."""
        stakes = [stake_of(self.corridor, support) for support in layout]
        lines = self._search_windows(stakes, windows, self.step_m, progress=part(progress, 0, 0.8))
        # The present line competes too, so re-spotting never makes a good stretch dearer.
        return self._repair(self._best([*lines, stakes]), part(progress, 0.8, 1), windows)

    def complete(self, supports: Sequence[Support]) -> Judged:
        """Supports at given stations, with the cheapest choice for whatever their `kept` structure leaves open."""
        corridor, route = self.corridor, self.corridor.route
        check_stations(corridor, supports)
        pins = self._given(supports)
        # The first and last support end a section even where they stop short of the route's ends.
        for end in (0, -1):
            if Role.RUNNING in pins[end].roles and len(pins[end].roles) > 1:
                pins[end] = replace(pins[end], roles=(Role.STRAIN, Role.ANCHOR))
        lattice = Lattice(corridor, pins, np.zeros(0), sample_m=max(_FINE_SAMPLE_M, route.length_m / 20_000))
        return self._best(search(Graph(lattice, self.effort.fineness), self.effort.beam))

    def _given(self, supports: Iterable[Support]) -> list[Pin]:
        supports = sorted(supports, key=lambda support: support.station_m)
        check_stations(self.corridor, supports, at_least=0)
        for support in supports:
            check_names(self.corridor.criteria, support.kept, format_station(support.station_m))
        return [pin_given(self.corridor, support) for support in supports]

    def _best(self, lines: Iterable[Sequence[Stake]]) -> Judged:
        layouts = dict.fromkeys(size(self.corridor, stakes) for stakes in lines)
        return min((Judged(layout, judge(self.corridor, layout)) for layout in layouts), key=lambda each: each.merit)

    def _stakes(self, judged: Judged) -> list[Stake]:
        return [stake_of(self.corridor, support) for support in judged.layout]

    def _search_windows(
        self,
        stakes: Sequence[Stake],
        windows: Sequence[Window],
        step_m: float,
        *,
        barred: Sequence[Stake] = (),
        min_span_m: float | None = None,
        constraints: Constraints | None = None,
        progress: Progress = silent,
    ) -> list[list[Stake]]:
        """Search from the anchor before the first window to the one after the last, to keep their spacing."""
        corridor = self.corridor
        stations_m = np.array([stake.support.station_m for stake in stakes])
        inside = _within(stations_m, windows)
        given = [
            pin_given(corridor, stake.support) if free else pin_of(stake)
            for stake, free in zip(stakes, inside, strict=True)
            if stake.support.locked or not free
        ]
        pins = required_pins(corridor, given)
        firm_m = np.array([pin.station_m for pin in pins if min(pin.roles) >= Role.ANCHOR])
        from_m = firm_m[firm_m <= min(window[0] for window in windows)].max(initial=corridor.route.start_m)
        to_m = firm_m[firm_m >= max(window[1] for window in windows)].min(initial=corridor.route.end_m)
        if from_m == to_m:
            return [list(stakes)]
        candidates_m = regular_stations_m(corridor, step_m, from_m, to_m)
        lattice = Lattice(
            corridor,
            [pin for pin in pins if from_m <= pin.station_m <= to_m],
            # With the present stations among the candidates, the result is as good as what it replaces.
            np.union1d(candidates_m[_within(candidates_m, windows)], stations_m[inside]),
            sample_m=min(_FINE_SAMPLE_M * 2, self.effort.sample_m),
            min_span_m=min_span_m,
            constraints=constraints,
        )
        lattice.bar(barred, step_m / 2)
        lines = search(
            Graph(lattice, self.effort.fineness, part(progress, 0, 0.6)), self.effort.local_beam, part(progress, 0.6, 1)
        )
        before = [stake for stake in stakes if stake.support.station_m < from_m]
        after = [stake for stake in stakes if stake.support.station_m > to_m]
        return [[*before, *line, *after] for line in lines]

    def _repair(self, judged: Judged, progress: Progress, within: Sequence[Window] | None = None) -> Judged:
        """Search again around each violation: wider each time, more finely, and without what was rejected.

        The last round leaves out the obstacles that still fail, so that an impossible crossing gets an ordinary span
        with one clear violation instead of a cluster of poles.
        """
        best, barred = judged, []
        min_span_m = min(self.corridor.criteria.line.min_span_m, _REPAIR_MIN_SPAN_M)
        for attempt in range(_REPAIR_ROUNDS if self.effort.thorough else 1):
            progress(attempt / _REPAIR_ROUNDS)
            last = attempt == _REPAIR_ROUNDS - 1
            judged = best if last else judged
            errors = [
                each
                for each in self._mendable(judged)
                if within is None or _within(np.array(each.station_m), within, 1.0)
            ]
            if not errors:
                break
            stakes = self._stakes(judged)
            barred += [stakes[each.support] for each in errors if each.support is not None]
            if attempt:
                barred += [stakes[each.span + end] for each in errors if each.span is not None for end in (0, 1)]
            windows = _clipped(_around(stakes, errors, 2 + attempt), within)
            lines = self._search_windows(
                stakes,
                windows,
                max(self.step_m / 2, _FINE_STEP_M) if attempt and not last else self.step_m,
                barred=[] if last else barred,
                min_span_m=min_span_m if attempt and not last else None,
                constraints=_without_failing(self.corridor.constraints, judged.analysis) if last else None,
            )
            judged = self._best(lines)
            best = min(best, judged, key=lambda each: each.merit)
        if within is None:
            self._hopeless += self._mendable(best)
        return best

    def _mendable(self, judged: Judged) -> list[Finding]:
        remarks = {(remark.cause.rule, remark.station_m) for remark in self.corridor.constraints.remarks}
        return [
            each
            for each in judged.analysis.errors
            if each.rule not in _FIXED_RULES
            and (each.rule, each.station_m) not in remarks
            and not any(
                each.rule == old.rule and abs(each.station_m - old.station_m) <= self.step_m for old in self._hopeless
            )
        ]

    def _refine(self, judged: Judged, progress: Progress) -> Judged:
        """Search again with each support free to move by the metre, and keep the stretches that come out cheaper."""
        corridor, stakes = self.corridor, self._stakes(judged)
        given = [pin_given(corridor, stake.support) for stake in stakes if stake.support.locked]
        reach = round(min(self.step_m, 20) * self.effort.refining_steps)
        moves_m = _FINE_STEP_M * np.arange(-reach, reach + 1)
        stations_m = np.unique(np.array([support.station_m for support in judged.layout])[:, None] + moves_m)
        shortest_m = min(self.effort.min_span_m, max(judged.analysis.rigging.spans_m.min(), _REPAIR_MIN_SPAN_M))
        sample_m = min(max(self.effort.sample_m, _FINE_SAMPLE_M), _REFINING_SAMPLE_M)
        lattice = Lattice(
            corridor, required_pins(corridor, given), stations_m, sample_m=sample_m, min_span_m=shortest_m
        )
        lattice.keep_heads(stakes)
        graph = Graph(lattice, self.effort.fineness, part(progress, 0, 0.5))
        moved = self._best(search(graph, self.effort.refining_beam, part(progress, 0.5, 1), judged.analysis.rigging))
        best = min(judged, moved, key=lambda each: each.merit)
        mix = tuple(better_stretches(judged.analysis, moved.analysis))
        if mix in (judged.layout, moved.layout):
            return best
        return min(best, self._best([[stake_of(corridor, support) for support in mix]]), key=lambda each: each.merit)


def _within(stations_m: Array, windows: Sequence[Window], margin_m: float = -1e-6) -> Array:
    return np.logical_or.reduce(
        [(stations_m > from_m - margin_m) & (stations_m < to_m + margin_m) for from_m, to_m in windows]
    )


def _around(stakes: Sequence[Stake], errors: Sequence[Finding], supports: int) -> list[Window]:
    """Some supports to each side of each error; past an end of the line, so that the end itself may change."""
    stations_m = np.array([-np.inf, *(stake.support.station_m for stake in stakes), np.inf])
    at = np.searchsorted(stations_m, [error.station_m for error in errors])
    ends_m = stations_m[np.clip([at - supports - 1, at + supports], 0, len(stations_m) - 1)]
    # A long run may lack several anchors, and mending only its start would leave the violation.
    runs_m = [
        (each.station_m - each.required, each.station_m - each.required + each.actual)
        for each in errors
        if each.rule == "anchor-spacing" and each.required and each.actual
    ]
    return list(dict.fromkeys([*zip(*ends_m.tolist(), strict=True), *runs_m]))


def _clipped(windows: list[Window], within: Sequence[Window] | None) -> list[Window]:
    if within is None:
        return windows
    parts = [(max(one[0], other[0]), min(one[1], other[1])) for one in windows for other in within]
    return [each for each in parts if each[0] < each[1]] or list(within)


def _without_failing(constraints: Constraints, analysis: Analysis) -> Constraints:
    failing = {crossing.cause for crossing in analysis.crossings if crossing.actual_m < crossing.required_m}
    return replace(
        constraints,
        floors=tuple(each for each in constraints.floors if each.cause not in failing),
        ceilings=tuple(each for each in constraints.ceilings if each.cause not in failing),
        walls=tuple(each for each in constraints.walls if each.cause not in failing),
    )
