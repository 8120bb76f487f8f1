"""The dynamic programme behind the bound. It runs from the end of the line to its start, and prunes nothing.

A state is a node with the span behind it. Its value is the least cost of that support and all after it, in *columns*:

- one for each Lagrange multiplier on the rule that a section's ruling span lies in its class. Each gives a true
  bound, so where the section closes the greatest is taken;
- for each of those, one for any line and one for those with an anchor in the present *window*;
- for each of those, one for each class of the open section.
"""

import math

import numpy as np

from ..arrays import Array
from ..progress import Progress, part
from ..spotting.lattice import Lattice
from ..spotting.menu import Role
from .classes import CLASSES
from .dead_ends import Closed, DeadEnds
from .ground import Ground
from .prices import Prices
from .running import BARRED, Running
from .sites import Site, Sites
from .spans import Spans
from .stretch import Stretch

# In cheapest supports for each basic span's worth of excess. They were tuned on real terrain; any give a true bound.
_MULTIPLIERS = np.array([-0.2, 0.0, 0.1, 0.35])[:, None]
_STATIONS_AT_ONCE = 400
_Onward = dict[int, tuple[slice, Array]]  # by shape: its open ports, and the values as (ports, stations, columns)


class Programme:
    def __init__(self, lattice: Lattice, step_m: float, progress: Progress) -> None:
        self._lattice, self._step_m, self._progress = lattice, step_m, progress
        self.sites = Sites(Ground(lattice))
        self.prices = Prices(self.sites, step_m, part(progress, 0, 0.3))
        self._unit = float(lattice.menu(0).least_cost.min())
        self._window, in_window = _windows(lattice)
        self._flags = 2 if self._window[-1] else 1
        self._copies = len(_MULTIPLIERS) * self._flags
        self._barred = np.tile(BARRED, self._copies)
        self._dead_ends = DeadEnds(self.sites, self.prices, in_window, step_m)
        self._running: dict[Site, Running] = {}
        self._spans: Spans | None = None
        every, limit_m = (
            np.arange(len(lattice.stations_m)),
            max(levels.span_limit_m for _, _, levels in lattice.stretches),
        )
        self._ports = int((lattice.farthest(every, limit_m) - every).max()) + 1
        # By the station that a span leaves, in a ring, and then by its far end's shape and its port.
        ring = self._ports + max(stop - start for start, stop in self.sites.runs)
        self._arriving = np.zeros((ring, len(lattice.shapes), self._ports, self._copies * CLASSES), np.float32)

    def solve(self) -> float:
        """Infinite if no line could comply."""
        runs = self.sites.runs
        onward: _Onward = {}
        closed = self._dead_ends.at_end(self._flags)
        for (start, stop), before in zip(runs[:0:-1], runs[-2::-1], strict=True):
            self._progress(1 - 0.7 * start / runs[-1][0])
            self._stand(start, stop, onward, closed)
            onward, closed = self._leave(*before)
        least = float(self._dead_ends.values(0, closed, np.zeros((1, 1)))[0, 0, 0].min())
        # Each support takes four sums in single precision.
        return least - 4 * len(runs) * 2.0**-24 * (least + 100 * self._unit) if math.isfinite(least) else least

    def _spans_at(self, start: int, stop: int, stretch: Stretch) -> Spans:
        """A batch that holds all spans of a stretch which leave these stations or end at them."""
        spans = self._spans
        if spans is None or spans.stretch is not stretch or max(start - self._ports, stretch.first) < spans.start:
            count = math.ceil((stop - stretch.first) / math.ceil((stop - stretch.first) / _STATIONS_AT_ONCE))
            self._spans = spans = Spans(stretch, max(min(stop - count, start) - self._ports, stretch.first), stop)
            self._worth = self._worth_of_facts(stretch)
        return spans

    def _worth_of_facts(self, stretch: Stretch) -> Array:
        """(4, columns): of a span's least and greatest a′²/a, of its a³, and of the cost of its first support's site.

        A section's figure is at least r if Σ(r²·a′²/a − a³) is not positive, and at most r if it is not negative.
        """
        edges_m, basic_m = stretch.classes.edges_m, stretch.levels.basic_span_m
        scaled = _MULTIPLIERS * self._unit / (np.maximum(edges_m[1:], 0.7 * basic_m) ** 2 * basic_m)
        worth = scaled.clip(min=0) * edges_m[:-1] ** 2, scaled.clip(max=0) * edges_m[1:] ** 2, -scaled, 1 + 0 * scaled
        return np.array(worth, np.float32)[:, :, None].repeat(self._flags, axis=2).reshape(len(worth), -1)

    def _leave(self, start: int, stop: int) -> tuple[_Onward, Closed]:
        """The value of leaving each node by each port, within a section and as its first span."""
        stretch, shapes = self.sites.stretch_from(start), len(self._lattice.shapes)
        spans = self._spans_at(start, stop, stretch)
        own, onward = slice(start - spans.start, stop - spans.start), {}
        span_m = spans.ahead.span_m[:, own]
        facts = np.empty((shapes, *span_m.shape, len(self._worth)), np.float32)
        facts[..., 0], facts[..., 1] = spans.steepness[..., own] * span_m
        facts[..., 2], facts[..., 3] = span_m**3, self._lattice.extra_cost[start:stop]
        closed = np.full((*span_m.shape, shapes, self._flags * CLASSES), np.inf, np.float32)
        for shape, ports in spans.ahead.open_ranges(own):
            values = (facts[shape, ports].reshape(-1, len(self._worth)) @ self._worth).reshape(
                -1, stop - start, self._barred.shape[1]
            )
            for index, least in enumerate(spans.least[shape, ports, :, own].T):
                ends = self._barred.take(least, axis=0)
                ends += self._arriving[(start + index) % len(self._arriving), :, ports]
                values[:, index] += ends.min(axis=0)
            values.reshape(*values.shape[:2], len(_MULTIPLIERS), -1).max(axis=2, out=closed[ports, :, shape])
            onward[shape] = ports, values
        return onward, self._dead_ends.grouped(closed, span_m, stretch)

    def _stand(self, start: int, stop: int, onward: _Onward, closed: Closed) -> None:
        """Add the supports themselves, and hand each value to the station that its span behind leaves."""
        stretch, sites = self.sites.stretch_from(start - 1), self.sites.at(start)
        spans = self._spans_at(start, min(stop, stretch.end), stretch)
        own, stations = slice(start - spans.start, stop - spans.start), np.arange(start, stop)
        every = np.arange(len(spans.behind.span_m))
        firsts = self._dead_ends.first_ports(stretch, len(every))
        dead_ends = self._dead_ends.values(start, closed, spans.behind.span_m[firsts, own])
        dead_ends = dead_ends.repeat(CLASSES // dead_ends.shape[-1], axis=-1).transpose(3, 0, 1, 2, 4)
        dead_ends = np.tile(dead_ends.reshape(*dead_ends.shape[:3], -1), len(_MULTIPLIERS))
        running = self._running_at(sites[Role.RUNNING][0]) if Role.RUNNING in sites else None
        group_of, sources = firsts.searchsorted(every, side="right") - 1, stations - 1 - every[:, None]
        leaves_window, slots = self._window[sources.clip(0)] != self._window[stations], sources % len(self._arriving)
        behind, ahead = spans.behind.across(own, -2), spans.ahead.across(own, -1)
        for shape, ports in spans.behind.open_ranges(own):
            values = dead_ends[shape].take(group_of[ports], axis=0)
            if running and running.shapes[shape] and shape in onward:
                ahead_ports, rest = onward[shape]
                by_station = running.rows(shape, behind.of(shape, behind=ports), ahead.of(shape, ahead=ahead_ports))
                for index, rows in enumerate(by_station):
                    pairs = running.costs.take(rows, axis=0)
                    pairs += rest[:, index, None]
                    np.minimum(values[:, index], pairs.min(axis=0), out=values[:, index])
            if (leaving := leaves_window[ports]).any():
                # Only lines that have found the window's anchor go on, and the next window has none yet.
                flagged = values.reshape(*values.shape[:2], len(_MULTIPLIERS), self._flags, CLASSES)
                flagged[leaving, :, 0], flagged[leaving, :, 1] = flagged[leaving, :, 1], np.inf
            self._arriving[slots[ports], shape, every[ports, None]] = values

    def _running_at(self, site: Site) -> Running:
        if site not in self._running:
            self._running = {
                key: each for key, each in self._running.items() if key.pin is None and key.ahead is site.ahead
            }
            self._running[site] = Running(self.prices, site, self._copies)
        return self._running[site]


def _windows(lattice: Lattice) -> tuple[Array, Array]:
    """For each station, how many windows have begun, and whether it lies in one.

    They are spread evenly along the line. Each is as long as anchors may be apart, so each must hold one.
    """
    along_m = lattice.stations_m - lattice.stations_m[0]
    spacing_m = max(levels.climate.area.anchor_spacing_m for _, _, levels in lattice.stretches) + 0.01
    count = int((along_m[-1] - 0.01) // spacing_m)
    if not count:
        return np.zeros(len(along_m), int), np.zeros(len(along_m), bool)
    gap_m = (along_m[-1] - count * spacing_m) / (count + 1)
    begun, into_m = np.divmod(along_m + spacing_m, spacing_m + gap_m)
    return np.minimum(begun, count).astype(int), (begun >= 1) & (begun <= count) & (into_m <= spacing_m)
