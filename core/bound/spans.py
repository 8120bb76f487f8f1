"""Every span of a run of stations, with the least class of section in which it could comply."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..cables.catenary import height_m
from .classes import CLASSES
from .stretch import Stretch, least_lift

_FAR_M = np.float32(1e5)
_SLACKEST_SPAN = 20  # a/C: a slacker cable is taken as this taut, so that nothing overflows


@dataclass(frozen=True, eq=False)
class Ports:
    """One side of each node, as (..., shapes, ports, stations). Port p holds the spans to the station p + 1 away.

    Each figure is the kindest that any of its spans gives.
    """

    span_m: Array  # (ports, stations)
    is_open: Array
    climbs: Array  # (wires, ...): the least asinh of the cable's slope, as in its weight span
    lift: Array  # of a phase; see `least_lift`
    least_hang: Array  # the weight of any wire on the support, over its tension
    most_hang: Array

    def open_ranges(self, stations: slice) -> list[tuple[int, slice]]:
        """Each shape that has an open port at some stations, with the range of those ports."""
        is_open = self.is_open[..., stations].any(axis=2)
        firsts, ends = is_open.argmax(axis=1).tolist(), (is_open.shape[1] - is_open[:, ::-1].argmax(axis=1)).tolist()
        return [(shape, slice(firsts[shape], ends[shape])) for shape in np.flatnonzero(is_open.any(axis=1)).tolist()]

    def across(self, stations: slice, new_axis: int) -> "Ports":
        """As (..., stations, ports), with one more axis for the ports of the other side."""
        parts = (np.expand_dims(each[..., stations].swapaxes(-1, -2), new_axis) for each in vars(self).values())
        return Ports(*map(np.ascontiguousarray, parts))

    def of(self, shape: int, ahead: slice = slice(None), behind: slice = slice(None)) -> "Ports":
        """A part of what `across` gives."""
        span_m, *by_shape = vars(self).values()
        return Ports(span_m[:, ahead, behind], *(each[..., shape, :, ahead, behind] for each in by_shape))


class Spans:
    """`least[shape, port, other shape, source]` is CLASSES where a span complies in no class."""

    def __init__(self, stretch: Stretch, start: int, stop: int) -> None:
        ground, sources = stretch.ground, np.arange(start, stop)
        lattice, stations_m = ground.lattice, ground.stations_m
        self.stretch, self.start, self.stop, self._ground = stretch, start, stop, ground
        last = lattice.farthest(sources, stretch.levels.span_limit_m)
        targets = sources + 1 + np.arange(max((last - sources).max(), 1))[:, None]
        self._valid = (targets >= lattice.nearest[sources]) & (targets <= last)
        self._targets = np.minimum(targets, np.maximum(last, sources + 1))
        self._span_m = (stations_m[self._targets] - stations_m[sources]).astype(np.float32)
        # Heights are taken from each source's own ground, to keep their digits in single precision.
        self._datum_m = lattice.base_m[sources, 0]
        self._near_m = (lattice.base_m[sources].T - self._datum_m).astype(np.float32, order="C")
        self._far_m = (lattice.base_m[self._targets].swapaxes(1, 2) - self._datum_m).astype(np.float32, order="C")
        self.least = self._least_classes()
        self.ahead, self.behind = self._ports()
        self.steepness = self._steepness()

    def _least_classes(self) -> Array:
        ground, classes, span_m = self._ground, self.stretch.classes, self._span_m
        shapes, wire, lowest_m = (
            ground.lattice.shapes,
            ground.lattice.corridor.lowest,
            ground.lowest_m.astype(np.float32),
        )
        longest_m = classes.longest_m(shapes).astype(np.float32)
        grade = self.stretch.grade[self.start - self.stretch.first : self.stop - self.stretch.first]
        hot_m = np.array([each.hot_m(wire) for each in self.stretch.graded], np.float32).T.take(grade, axis=1)
        hot_m = np.maximum(hot_m, span_m.max() / _SLACKEST_SPAN)
        lines_m = (ground.lines_m[:, self._targets] - self._datum_m).astype(np.float32)
        tests_m = (
            (ground.tests_m[:, self._targets] - ground.stations_m[self.start : self.stop]).astype(np.float32).clip(0.01)
        )
        usable = ground.usable[:, self.start : self.stop]
        can_end = ground.usable[:, self._targets].swapaxes(0, 1) & self._valid[:, None]
        least = np.full((len(shapes), *can_end.shape), CLASSES, np.uint8)
        shortest_m = np.where(self._valid, span_m, np.inf).min(axis=1)
        for shape in np.flatnonzero(usable.any(axis=1)).tolist():
            for width in np.unique(ground.width_of[shape]).tolist():
                others = np.flatnonzero(ground.width_of[shape] == width)
                ports = slice(np.flatnonzero(shortest_m <= longest_m[shape, others].max()).max(initial=0) + 1)
                own_m, ground_m = span_m[ports, None], self._far_m[ports, others] - self._near_m[shape]
                above_m = lines_m[width, ports, None] - (self._near_m[shape] + lowest_m[wire, shape])
                rises_m, phase_m = (ground_m + (each[others] - each[shape])[:, None] for each in lowest_m[[wire, 0]])
                # Up to 45°, an inclined span sags at least as a level one that is longer by the root of its steepness.
                level_m = own_m * np.sqrt(np.sqrt(1 + np.minimum((phase_m / own_m) ** 2, 1)))
                too_low, too_long = np.zeros((2, *rises_m.shape), np.uint8)
                for needs_m in _needed_rises_m(own_m, tests_m[width, ports, None], above_m, hot_m).swapaxes(0, 1):
                    too_low += (rises_m < needs_m[:, None]).view(np.uint8)
                for limits_m in longest_m[shape, others].T:
                    too_long += (level_m > limits_m[:, None]).view(np.uint8)
                allowed = can_end[ports, others] & usable[shape]
                least[shape][ports, others] = np.where(allowed, np.maximum(too_low, too_long), CLASSES)
        return least

    def _ports(self) -> tuple[Ports, Ports]:
        """The highest support that a span can reach is found as the lowest, with heights turned upside down."""
        ground, count = self._ground, self.stop - self.start
        held_m = np.vstack([ground.first_m, -ground.mean_m]).astype(np.float32)[..., None]
        sign = np.repeat(np.array([1, -1], np.float32), len(ground.first_m))[:, None, None]
        near_m, far_m = sign * self._near_m + held_m, sign[:, None] * self._far_m + held_m[:, None]
        ahead_m = np.full((len(held_m), *self.least.shape[:2], count), _FAR_M)
        behind_m = np.full(far_m.shape, _FAR_M)
        for shape, least in enumerate(self.least):
            ports = slice(np.flatnonzero(least.min(axis=(1, 2)) < CLASSES).max(initial=0) + 1)
            shut_m = (least[ports] == CLASSES) * _FAR_M
            ahead_m[:, shape, ports] = (far_m[:, ports] + shut_m).min(axis=2) - near_m[:, shape, None]
            np.minimum(behind_m[:, ports], near_m[:, shape, None, None] + shut_m, out=behind_m[:, ports])
        # The spans behind a station are those that leave the stations before it.
        port = np.arange(len(self._span_m))[:, None]
        source = np.arange(count + 1) - 1 - port
        behind_m = np.where(source < 0, _FAR_M, (behind_m - far_m).swapaxes(1, 2)[:, :, port, source.clip(0)])
        return self._port(ahead_m, self._span_m), self._port(behind_m, self._span_m[port, source.clip(0)])

    def _port(self, rises_m: Array, span_m: Array) -> Ports:
        ground, classes = self._ground, self.stretch.classes
        half, (slopes, falls) = span_m / np.float32(2 * self.stretch.slackest_m), np.split(rises_m / span_m, 2)
        climbs, fall = np.arcsinh(slopes), falls.min(axis=0)
        spread_m = np.float32(np.ptp(ground.mean_m - ground.first_m[0], axis=1).max())
        tautest_m = np.float32((classes.tension_dan[1] / classes.weight_dan_m).max())
        return Ports(
            span_m,
            rises_m[0] < _FAR_M / 2,
            np.minimum(climbs, climbs * (half / np.sinh(half))),
            least_lift(slopes[0], half),
            np.minimum(fall, fall * (half / np.tanh(half))) + span_m / (2 * tautest_m),
            half - least_lift(slopes[0] - spread_m / span_m, half),
        )

    def _steepness(self) -> Array:
        """(2, shapes, ports, sources): the least and greatest 1 + s² of the lowest wire, whatever the other end."""
        lowest_m = self._ground.lowest_m[self._ground.lattice.corridor.lowest, :, None].astype(np.float32)
        far_m, near_m = self._far_m + lowest_m, (self._near_m + lowest_m)[:, None]
        low, high = ((each - near_m) / self._span_m for each in (far_m.min(axis=1), far_m.max(axis=1)))
        return 1 + np.array([np.maximum(np.maximum(low, -high), 0), np.maximum(-low, high)]) ** 2


def _needed_rises_m(span_m: Array, test_m: Array, above_m: Array, parameters_m: Array) -> Array:
    """For spans that each end some way past their last test of the ground.

    `Curves` limits how steeply a cable may fall, which could rule out a span that complies.
    """
    half = test_m / (2 * parameters_m)
    leaving = np.arcsinh(above_m / (2 * parameters_m * np.sinh(half))) - half
    for row in range(1, len(leaving)):
        np.maximum(leaving[row - 1], leaving[row], out=leaving[row])
    return height_m(span_m, leaving, parameters_m)
