"""Clearly different lines across the whole area, found on a web of straight legs."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np
import shapely
from scipy.spatial import cKDTree

from ..arrays import Array
from ..progress import Progress, part
from .estimate import estimate_legs
from .land import Land
from .lines import Rivals, polished, without_straight_vertices
from .network import Network

_LATTICE_POINTS = 420
_LEAST_POINTS = 60  # between two waypoints
_CORNERS = 160
_NEIGHBOURS = 44
_DETOUR_ROUNDS = 8
_TOLL_SUPPORTS = 10.0
_SURCHARGES = (0.06, 0.2, 0.6, 3.0)
# A blocked leg costs this many whole lines, so one is taken only to show what is in the way.
_BLOCKED_LINES = 100.0


class Web:
    """Points between each pair of stops, with legs to their neighbours. The stops are its first points."""

    def __init__(self, land: Land, areas: list[Any], guide: Array | None, progress: Progress) -> None:
        """`areas` has one for each pair of stops. `guide` is the axis of a corridor, in case it is very narrow."""
        self.land, self._areas, stops_m = land, areas, land.stops_m
        self.xy_m, self._stretch = stops_m, np.full(len(stops_m), -1)
        self._pairs = np.zeros((0, 2), int)
        self._costs, self._penalties, self._blocked = np.zeros(0), np.zeros(0), np.zeros(0, bool)
        total_m2 = sum(area.area for area in areas)
        self.spacing_m = max(float(np.sqrt(total_m2 / _LATTICE_POINTS)), land.criteria.line.min_span_m * 1.01)
        lattices = [self._lattice(*ends, area) for ends, area in zip(pairwise(stops_m), areas, strict=True)]
        if guide is not None:
            along_m = shapely.get_coordinates(shapely.LineString(guide).segmentize(2 * self.spacing_m))
            lattices = [np.vstack([each, along_m]) for each in lattices]
        self._add(lattices, part(progress, 0, 0.6))
        self._add([self._outer_corners()] * len(areas), part(progress, 0.6, 0.9))
        self._connect()
        self.chain = self._find_a_way(part(progress, 0.9, 1))

    @property
    def is_open(self) -> bool:
        return len(self.chain) > 0 and not self._blocked[self._leg[self.chain]].any()

    def line_of(self, chain: Array) -> Array:
        return without_straight_vertices(self.land, self.xy_m[self._network.points(chain)])

    def different_lines(self, count: int, separation_m: float, progress: Progress) -> list[Array]:
        """Up to so many, the best by the estimate first. Each pays more to run beside the earlier, until it differs."""
        lines: list[Array] = []
        surcharges = list(_SURCHARGES)
        while surcharges and len(lines) < count:
            progress(len(lines) / count)
            rivals = Rivals(tuple(lines), separation_m, surcharges[0])
            if (line := self._line_apart(rivals)) is None:
                surcharges.pop(0)
            else:
                lines.append(polished(self.land, line, self.spacing_m, rivals))
        return lines

    def lines_avoiding(self, places_m: Array, others: Sequence[Array], separation_m: float) -> list[Array]:
        """A few that differ from some others, and keep away from places where spotting has found violations."""
        yardstick, legs = self.land.yardstick, shapely.linestrings(self.xy_m[self._pairs])
        near = shapely.dwithin(shapely.multipoints(places_m), legs, yardstick.span_m / 2)
        tolls = near * _TOLL_SUPPORTS * yardstick.support_cost
        found = (self._line_apart(Rivals(others, separation_m, surcharge), tolls) for surcharge in _SURCHARGES)
        return [line for line in found if line is not None]

    def _line_apart(self, rivals: Rivals, tolls: Any = 0.0) -> Array | None:
        starts_m, ends_m = self.xy_m[self._pairs.T]
        chain = self._cheapest(self._costs * rivals.surcharge * rivals.shares_beside(starts_m, ends_m) + tolls)
        line = self.line_of(chain)
        return line if not self._blocked[self._leg[chain]].any() and rivals.differ_from(line) else None

    def unweighted_lines(self) -> list[Array]:
        """The best by cost alone, and one that heeds the terrain less, which has fewer angles."""
        lengths_m = np.hypot(*(self.xy_m[self._pairs[:, 1]] - self.xy_m[self._pairs[:, 0]]).T)
        to_level = lengths_m * self.land.yardstick.line_cost_m - self._costs
        chains = [self._cheapest(share * to_level - self._penalties) for share in (0.0, 0.75)]
        nobody = Rivals((), self.spacing_m)
        return [polished(self.land, self.line_of(chain), self.spacing_m / 2, nobody, False) for chain in chains]

    def _cheapest(self, surcharges: Any = 0.0) -> Array:
        land = self.land
        whole = shapely.LineString(land.stops_m).length * land.yardstick.line_cost_m + self._penalties.max()
        costs = (self._costs + self._penalties + surcharges) * (
            1 + self._blocked
        ) + self._blocked * _BLOCKED_LINES * whole
        return self._network.cheapest(costs[self._leg])

    def _find_a_way(self, progress: Progress) -> Array:
        """Where the best chain is blocked, add the corners of what blocks it, and try again."""
        chain = self._cheapest()
        for attempt in range(_DETOUR_ROUNDS):
            progress(attempt / _DETOUR_ROUNDS)
            blocked = self._pairs[self._leg[chain]][self._blocked[self._leg[chain]]]
            if not len(blocked):
                break
            corners_m = self._corners_near(shapely.multilinestrings(self.xy_m[blocked]))
            if not self._add(
                [corners_m] * len(self._areas), part(progress, attempt / _DETOUR_ROUNDS, (attempt + 1) / _DETOUR_ROUNDS)
            ):
                break
            self._connect()
            chain = self._cheapest()
        return chain

    def _lattice(self, start_m: Array, end_m: Array, area: Any) -> Array:
        """Square to the straight line, which is one of its rows."""
        distance_m = float(np.hypot(*(end_m - start_m)))
        spacing_m = min(self.spacing_m, max(np.sqrt(area.area / _LEAST_POINTS), self.land.criteria.line.min_span_m))
        ahead_m = (end_m - start_m) / max(distance_m // spacing_m, 1)
        axes_m = np.array([ahead_m, [-ahead_m[1], ahead_m[0]]])
        reach = np.linalg.solve(axes_m.T, (shapely.get_coordinates(area) - start_m).T)
        ranges = (np.arange(np.floor(each.min()), each.max() + 1) for each in reach)
        return start_m + np.stack(np.meshgrid(*ranges), axis=-1).reshape(-1, 2) @ axes_m

    def _outer_corners(self) -> Array:
        """Of the barriers that are large or near the straight line, where a shortest way would turn."""
        land = self.land
        blocks = land.obstacles.blocks
        sizes_m = np.sqrt(shapely.area(shapely.envelope(blocks)))
        rank = (shapely.distance(blocks, shapely.LineString(land.stops_m)) + self.spacing_m) / sizes_m
        chosen = np.argsort(rank, kind="stable")[: _CORNERS // 4]
        hulls = shapely.buffer(shapely.convex_hull(blocks[chosen]), land.guy_reach_m, join_style="mitre", mitre_limit=2)
        corners_m = shapely.get_coordinates(shapely.simplify(hulls, land.guy_reach_m * 0.7))
        return corners_m[:_CORNERS]

    def _corners_near(self, legs: Any) -> Array:
        """Points just off the barriers that some legs meet, and off their neighbours, which may leave a gap."""
        blocks = self.land.obstacles.blocks
        distances_m = shapely.distance(blocks, legs)
        near = blocks[np.argsort(distances_m, kind="stable")[: np.count_nonzero(distances_m == 0) + _CORNERS // 4]]
        outlines = shapely.simplify(shapely.buffer(near, 2.0, join_style="mitre", mitre_limit=2), 1.5)
        corners_m = self._new(np.unique(shapely.get_coordinates(outlines), axis=0))
        corners_m = corners_m[np.argsort(shapely.distance(legs, shapely.points(corners_m)), kind="stable")]
        # The nearest, and a spread of the rest, since the way round may be far off.
        rest = corners_m[_CORNERS // 2 :]
        return np.vstack([corners_m[: _CORNERS // 2], rest[:: 1 + len(rest) // (_CORNERS // 2)]])

    def _new(self, xy_m: Array) -> Array:
        xy_m = xy_m[cKDTree(self.xy_m).query(xy_m)[0] > 0.5]
        return xy_m[self.land.can_turn_at(xy_m)]

    def _add(self, points_by_stretch: list[Array], progress: Progress) -> bool:
        """Join some points to their neighbours and to both stops of their stretch. Whether any leg was added."""
        fresh = [self._new(np.unique(each, axis=0)) for each in points_by_stretch]
        pairs = [np.zeros((0, 2), int)]
        for stretch, (xy_m, area) in enumerate(zip(fresh, self._areas, strict=True)):
            xy_m = xy_m[shapely.contains_xy(area, *xy_m.T)]
            added = len(self.xy_m) + np.arange(len(xy_m))
            older = np.flatnonzero(self._stretch == stretch)
            self.xy_m = np.vstack([self.xy_m, xy_m])
            self._stretch = np.append(self._stretch, np.full(len(xy_m), stretch))
            for others in (older, added):
                if len(others) and len(added):
                    count = min(_NEIGHBOURS, len(others))
                    nearest = cKDTree(self.xy_m[others]).query(xy_m, range(1, count + 1))[1]
                    pairs.append(np.column_stack([np.repeat(added, count), others[nearest].ravel()]))
            pairs += [np.column_stack([added, np.full(len(added), stop)]) for stop in (stretch, stretch + 1)]
            if not len(self._pairs):
                pairs.append(np.array([[stretch, stretch + 1]]))
        new = np.unique(np.sort(np.vstack(pairs), axis=1), axis=0)
        starts_m, ends_m = self.xy_m[new.T]
        usable = np.hypot(*(ends_m - starts_m).T) >= self.land.criteria.line.min_span_m
        legs = estimate_legs(self.land, starts_m[usable], ends_m[usable], progress)
        self._pairs = np.vstack([self._pairs, new[usable]])
        self._costs, self._penalties = np.append(self._costs, legs.cost), np.append(self._penalties, legs.penalty)
        self._blocked = np.append(self._blocked, legs.is_blocked)
        return bool(usable.any())

    def _connect(self) -> None:
        """Legs run both ways, except that they only leave the stop before their stretch and enter the one after."""
        tails, heads = np.vstack([self._pairs, self._pairs[:, ::-1]]).T
        stops = len(self.land.stops_m)
        stretch = np.maximum(self._stretch[tails], self._stretch[heads])
        stretch = np.where(stretch < 0, np.minimum(tails, heads), stretch)
        onward = ((tails >= stops) | (tails == stretch)) & ((heads >= stops) | (heads == stretch + 1))
        self._leg = np.flatnonzero(onward) % len(self._pairs)
        self._network = Network(self.land, self.xy_m, tails[onward], heads[onward], stops - 1)
