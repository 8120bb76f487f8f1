"""Spotting as it is done by hand: slide the template, and take the farthest spot that clears (CEO 2012 §4.8.11).

The template is cut for one basic pole and a guessed ruling span. Where a section turns out shorter than the guess, it
is spotted again with a slacker template. Another structure is used only where the basic one will not do.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .graph import Graph
from .levels import TOP, Levels
from .menu import Role
from .sizing import Stake

_ROLES = tuple(Role)
_LEAST_SLACKENING = 3  # levels
_SLOPE_DOUBT = 0.02  # more than a catenary's length takes from its slope
_LUCKIEST_SHARE = 0.75  # of the best line's cost per metre


class _Step(NamedTuple):
    """A support, and the span that leaves it."""

    node: int
    role: Role
    span: int  # -1 at the end of the line
    least: int  # the level that the span and the support's uplift need
    cost: float


def template_lines(graph: Graph) -> list[list[Stake]]:
    """A line for each shape that can be the basic pole, cheapest first by the tabulated prices.

    A basic pole is given up once it could not win even if the rest of its line cost far less than the best so far.
    """
    prices, tables = graph.prices, graph.usual_running_tables
    # A basic pole must at least stand on level ground, which a hanging string in a strong wind does not.
    level = np.where(tables >= 0, prices.cost(prices.row(tables, np.zeros(graph.shapes), 0.0), 0), np.inf)
    basics = [shape for shape in np.argsort(level, kind="stable").tolist() if level[shape] < prices.fault] or [0]
    lines: list[tuple[float, list[_Step]]] = []
    for basic in basics:
        steps = _Slide(graph, basic).steps(min((cost for cost, _ in lines), default=np.inf))
        if steps:
            lines.append((_cost(graph, steps), steps))
    lines.sort(key=lambda line: line[0])
    return [graph.lattice.stakes([step.node for step in steps], [step.role for step in steps]) for _, steps in lines]


def _cost(graph: Graph, steps: list[_Step]) -> float:
    """A fault is mended afterwards, for about the price of one more support."""
    faults, costs = np.divmod([step.cost for step in steps], graph.prices.fault)
    return float(costs.sum() + graph.prices.unit * faults.sum())


class _Slide:
    def __init__(self, graph: Graph, basic: int) -> None:
        self.graph, self.basic, self.prices, self.spans = graph, basic, graph.prices, graph.spans
        self.last_station = len(graph.lattice.stations_m) - 1
        self.node_price, self.holds_anchor = graph.least_prices, graph.holds_anchor
        lattice = graph.lattice
        wanted, pins = np.zeros_like(lattice.allowed), list(lattice.pins)
        wanted[pins] = ~lattice.allowed[pins, basic, None]
        wanted[:, basic] = True
        self.is_wanted = wanted.ravel() & (self.node_price < self.prices.fault)
        # A section is slid again and again, mostly over the same nodes.
        self._wanted: dict[int, list[tuple[int, int, int]]] = {}
        self.spread_m = float(np.ptp(graph.lines_m[:, : graph.shapes] - graph.lowest_m[: graph.shapes], axis=1).max())

    def steps(self, to_beat: float) -> list[_Step] | None:
        """Section by section. Each retry slackens the template, so it ends."""
        stations_m = self.graph.stations_m
        done: list[_Step] = []
        node, role, template = self._preferred(0)[0], None, None
        while True:
            levels = self.graph.levels_at(node // self.graph.shapes)
            if template is None:
                template = int(levels.level(self.prices.reach_m[self.basic] ** 2))
            section = self._section(done, node, role, template, levels)
            level = self._level(section, levels)
            inside = section[:-1]
            if level < max(step.least for step in inside) and template > 0:
                template = max(min(template - _LEAST_SLACKENING, level + _LEAST_SLACKENING), 0)
                continue
            done += inside
            if section[-1].span < 0:
                return [*done, section[-1]]
            left = (stations_m[-1] - stations_m[section[-1].node]) / (stations_m[-1] - stations_m[0])
            if _cost(self.graph, done) > to_beat * (1 - _LUCKIEST_SHARE * left):
                return None
            node, role, template = section[-1].node, section[-1].role, None

    def _section(self, done: list[_Step], node: int, role: Role | None, template: int, levels: Levels) -> list[_Step]:
        """From one dead end to the next, both included."""
        stations_m = self.graph.stations_m
        section: list[_Step] = []
        anchor_m = next((stations_m[step.node] for step in reversed(done) if step.role >= Role.ANCHOR), stations_m[0])
        back = done[-1] if done else None
        while True:
            deadline_m = anchor_m + levels.climate.area.anchor_spacing_m
            ends_by_m = stations_m[section[0].node] + levels.criteria.configuration.max_section_m if section else np.inf
            least_role = Role.RUNNING if section else role or Role.STRAIN
            step = self._stand(back, node, least_role, template, levels, (deadline_m, ends_by_m))
            section.append(step)
            if len(section) > 1 and step.role != Role.RUNNING:
                return section
            if step.role >= Role.ANCHOR:
                anchor_m = stations_m[step.node]
            back, node = step, int(self.spans.target[step.span])

    def _stand(
        self,
        back: _Step | None,
        node: int,
        least_role: Role,
        template: int,
        levels: Levels,
        limits_m: tuple[float, float],
    ) -> _Step:
        """The support at a node's station: that shape, unless another avoids a fault, or a taller pole a dead end."""
        best, shapes = self._try(back, node, least_role, template, levels, limits_m), self.graph.lattice.shapes
        own = shapes[node % len(shapes)]
        lifted = best.role == Role.STRAIN and least_role == Role.RUNNING
        for other in self._preferred(node // len(shapes)) if lifted or best.cost >= self.prices.fault else ():
            shape = shapes[other % len(shapes)]
            worth = best.cost >= self.prices.fault or (
                lifted and shape.head == own.head and shape.length_m > own.length_m
            )
            if (
                worth
                and other != node
                and (back is None or self._clears(self._span_between(back.node, other), template))
            ):
                best = min(
                    best, self._try(back, other, least_role, template, levels, limits_m), key=lambda step: step.cost
                )
        return best

    def _try(
        self,
        back: _Step | None,
        node: int,
        least_role: Role,
        template: int,
        levels: Levels,
        limits_m: tuple[float, float],
    ) -> _Step:
        graph, prices = self.graph, self.prices
        span = self._farthest(node, template)
        target = self.spans.target.item(span) if span >= 0 else node
        nodes = back.node if back else node, node, target
        behind_m, own_m, target_m = map(graph.stations_m.item, nodes)
        behind_z, own_z, target_z = map(graph.lowest_m.item, nodes)
        back_m, ahead_m = own_m - behind_m, target_m - own_m
        slopes = (own_z - behind_z) / (back_m or 1), (target_z - own_z) / (ahead_m or 1)
        tension_class = levels.classes(graph.fineness.classes)[0].item(template)
        costs = prices.by_role(node, (back_m + ahead_m) / 2, slopes[0] - slopes[1], tension_class)
        runs = back_m and ahead_m and costs[Role.RUNNING] < math.inf
        uplift = self._uplift(nodes, (back_m, ahead_m), slopes, levels) if runs else 0
        deadline_m, ends_by_m = limits_m
        # An anchor cannot stand at most turns, so one that would fall due there is placed a support sooner.
        sooner_m = 0.0 if self.holds_anchor[target] else 2 * ahead_m
        if target_m + sooner_m > deadline_m and self.holds_anchor[node]:
            least_role = Role.ANCHOR
        elif uplift > template or target_m > ends_by_m:
            least_role = max(least_role, Role.STRAIN)
        costs = [cost + prices.fault for cost in costs[:least_role]] + costs[least_role:]
        role = _ROLES[costs.index(min(costs))]
        faults = (span >= 0 and not self._clears(span, template)) + (target_m > deadline_m and role < Role.ANCHOR)
        least = max(self.spans.least.item(span) if span >= 0 else 0, uplift * (role == Role.RUNNING))
        cost = costs[role] + graph.node_cost.item(node) + prices.fault * faults
        return _Step(node, role, span, least if least <= template else 0, cost)

    def _uplift(self, nodes: Sequence[int], spans_m: Sequence[float], slopes: Sequence[float], levels: Levels) -> int:
        """The least level that does not lift the middle one of three nodes."""
        wind_span_m = sum(spans_m) / 2
        # Most supports are far from lifting, even if their neighbours hold some cable higher than the lowest.
        most_lift = slopes[1] - slopes[0] + self.spread_m * (1 / spans_m[0] + 1 / spans_m[1])
        if (most_lift + _SLOPE_DOUBT * (abs(slopes[0]) + abs(slopes[1]))) * levels.tautest_m < wind_span_m - 1:
            return 0
        climbs = self.graph.climbs(levels, np.array(nodes[:2]), np.array(nodes[1:]))
        return int(self.graph.least_without_uplift(levels, wind_span_m, climbs[:, 0], climbs[:, 1]))

    def _farthest(self, node: int, template: int) -> int:
        """The span to the farthest basic pole that clears, or to the next pin; failing that, to another shape."""
        graph, spans = self.graph, self.spans
        if node // graph.shapes == self.last_station:
            return -1
        if node not in self._wanted:
            self._wanted[node] = self._wanted_from(node)
        for span, least, greatest in self._wanted[node]:
            if least <= template <= greatest:
                return span
        own = slice(graph.first_span[node], graph.first_span[node + 1])
        target = spans.target[own]
        price = self.node_price[target]
        clears = (spans.least[own] <= template) & ~spans.faulty[own] & (price < self.prices.fault)
        clears &= (spans.greatest[own] >= template) & (graph.least_onward[target] <= template)
        if not clears.any():
            return own.start + int(np.argmin(price + self.prices.fault * (spans.faulty[own] + spans.least[own] / TOP)))
        return own.start + int(
            np.argmin(np.where(clears, price / (graph.stations_m[target] - graph.stations_m[node]), np.inf))
        )

    def _wanted_from(self, node: int) -> list[tuple[int, int, int]]:
        """The spans to a basic pole or the next pin, farthest first, with the templates under which they lead on."""
        graph, spans = self.graph, self.spans
        first, end = graph.first_span[node : node + 2].tolist()
        wanted = first + self.is_wanted.take(spans.target[first:end]).nonzero()[0]
        wanted = wanted[~spans.faulty[wanted]]
        target = spans.target[wanted].astype(int)
        order = np.lexsort((self.node_price[target], -graph.stations_m[target]))
        wanted, least = wanted[order], np.maximum(spans.least[wanted], graph.least_onward[target])[order]
        return list(zip(wanted.tolist(), least.tolist(), spans.greatest[wanted].tolist(), strict=True))

    def _preferred(self, station: int) -> list[int]:
        """The nodes of a station: the basic pole first, then by price."""
        shapes = self.graph.shapes
        nodes = (station * shapes + np.flatnonzero(self.graph.lattice.allowed[station])).tolist()
        return sorted(nodes, key=lambda node: (node % shapes != self.basic, self.node_price[node]))

    def _span_between(self, source: int, target: int) -> int:
        first, end = self.graph.first_span[source : source + 2]
        found = np.flatnonzero((self.spans.target[first:end] == target) & ~self.spans.faulty[first:end])
        return int(first + found[0]) if len(found) else -1

    def _clears(self, span: int, template: int) -> bool:
        return span >= 0 and not self.spans.faulty[span] and self.spans.least.item(span) <= template

    def _level(self, section: list[_Step], levels: Levels) -> int:
        nodes = [step.node for step in section]
        spans_m, rises_m = np.diff(self.graph.stations_m[nodes]), np.diff(self.graph.lowest_m[nodes])
        return int(levels.level((spans_m**3).sum() / (spans_m + rises_m**2 / spans_m).sum()))
