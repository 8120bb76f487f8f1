"""The kinds of place where a support can stand, and what is known of its loads at each."""

import bisect
import math
from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..spotting.menu import Menu, Role
from ..structures.guys import GREATEST_LEAD_M, LAYOUTS, MAX_GUYS
from ..structures.shapes import Shape
from .classes import CLASSES, Classes
from .ground import Ground
from .limits import LoadLimits
from .stretch import Stretch

GROUP = 3  # classes that are priced alike at a dead end or a pin
# A running support is priced by its *hang*, the weight of its cables over their tension: at most the first figure,
# unknown, or at least each of the others.
LIGHT_HANG, HEAVY_HANGS = 0.22, (0.27, 0.38, 0.55)
HANGS = 2 + len(HEAVY_HANGS)
_LEAST_DROP_M = 1e-3


@dataclass(frozen=True)
class Site:
    """Where a support stands and what it does there. Free stations that are alike share their sites."""

    menu: Menu
    role: Role
    own: Classes  # of the section whose class is known
    other: Classes
    behind: Stretch
    ahead: Stretch
    pin: int | None

    @property
    def is_usual(self) -> bool:
        """Most supports are running ones at free stations, so those are priced most finely."""
        return self.pin is None and self.role == Role.RUNNING

    @property
    def deflection_deg(self) -> float:
        return 0.0 if self.pin is None else float(self.ahead.ground.lattice.deflections_deg[self.pin])

    def options(self, shape: Shape) -> Array:
        """An assembly that the user chose may stand at a smaller turn than any that it would be proposed for."""
        pin = self.ahead.ground.lattice.pins.get(-1 if self.pin is None else self.pin)
        listed = self.menu.nearest_options if pin and pin.support.kept.assembly else self.menu.options
        return listed(shape, self.role, self.deflection_deg)

    def limits(self) -> LoadLimits:
        """A row for each hang and each class or group of classes, with no wind span yet."""
        has_back, has_ahead = self.pin != self.behind.first, self.pin != self.ahead.end
        sides = [(self.behind, -1)] * has_back + [(self.ahead, 1)] * has_ahead
        hangs, group = [stretch.hang_limits(self.pin, side) for stretch, side in sides], 1 if self.is_usual else GROUP
        own_dan, runs = _grouped(self.own.tension_dan, group), self.role == Role.RUNNING
        wind_dan_m = _grouped(np.array([self.own.wind_dan_m] * 2), group)[0]
        if runs:
            least, most = np.sum(hangs, axis=0)
            own_hangs = np.array([[least, least, *HEAVY_HANGS], [LIGHT_HANG, *[most] * (HANGS - 1)]])
            own_hangs = own_hangs.clip(least, most).repeat(own_dan.shape[-1], axis=1)
            own_dan, wind_dan_m = np.tile(own_dan, HANGS), np.tile(wind_dan_m, HANGS)
            other_dan, vertical_dan = own_dan, _weights_dan(own_hangs, own_dan)
        elif len(sides) == 1:
            other_dan, vertical_dan = 0 * own_dan, _weights_dan(hangs[0], own_dan)
        else:
            other_dan = _grouped(self.other.tension_dan, CLASSES) + 0 * own_dan
            wind_dan_m = np.minimum(wind_dan_m, self.other.wind_dan_m.min(axis=2, keepdims=True))
            # Either side may be the known one.
            either_dan = np.array(
                [_weights_dan(one, own_dan) + _weights_dan(two, other_dan) for one, two in (hangs, hangs[::-1])]
            )
            vertical_dan = np.array([either_dan[:, 0].min(axis=0), either_dan[:, 1].max(axis=0)])
        facts = (np.full(own_dan.shape[-1], each) for each in (0.0, self.deflection_deg, runs, has_back, has_ahead))
        return LoadLimits(own_dan, other_dan, vertical_dan, wind_dan_m, *facts)


class Sites:
    """`runs` are the lattice's blocks, cut wherever the sites change."""

    def __init__(self, ground: Ground) -> None:
        self.ground, lattice = ground, ground.lattice
        self.stretches = [Stretch(ground, *each) for each in lattice.stretches]
        self._firsts = [stretch.first for stretch in self.stretches]
        grades = np.concatenate([*(stretch.grade[:-1] for stretch in self.stretches), [0]])
        changes = np.flatnonzero(np.diff([lattice.place_of, grades]).any(axis=0)) + 1
        starts = np.union1d([start for start, _ in lattice.blocks], changes).astype(int).tolist()
        self.runs = list(zip(starts, [*starts[1:], len(lattice.stations_m)], strict=True))

    def stretch_from(self, station: int) -> Stretch:
        """Of the spans that leave a station."""
        return self.stretches[max(bisect.bisect_right(self._firsts, station) - 1, 0)]

    def at(self, station: int) -> dict[Role, list[Site]]:
        """For each role that a station offers, its site as the sections behind it and ahead of it see it."""
        lattice, behind, ahead = self.ground.lattice, self.stretch_from(station - 1), self.stretch_from(station)
        pin, menu = lattice.pins.get(station), lattice.menu(station)
        classes = behind.classes_at(station), ahead.classes_at(station)
        return {
            role: [
                Site(menu, role, *each, behind, ahead, station if pin else None) for each in (classes, classes[::-1])
            ]
            for role in (pin.roles if pin else (Role.RUNNING, Role.STRAIN, Role.ANCHOR))
        }

    def every(self) -> list[Site]:
        return list(dict.fromkeys(site for start, _ in self.runs for pair in self.at(start).values() for site in pair))

    def drops_m(self, pin: int | None) -> Array:
        """(2, guys, shapes, layouts): for `GuyLimits`. A pin has its real ones, or NaN where an anchor cannot be."""
        lattice, shapes = self.ground.lattice, self.ground.lattice.shapes
        size = 2, MAX_GUYS, len(shapes), len(LAYOUTS)
        if pin is None or lattice.criteria.rated:
            # An anchor lies no farther away than the profile knows the ground.
            longest_m = GREATEST_LEAD_M * math.tan(math.radians(lattice.criteria.guying.angle_deg))
            return np.broadcast_to(np.array([_LEAST_DROP_M, longest_m])[:, None, None, None], size)
        anchors, rows = lattice.anchors(pin, range(len(shapes))), len(shapes) * len(LAYOUTS)
        drops_m = np.where(anchors.faulty_rows(rows), np.nan, anchors.drops_by_row(np.ones(rows))[1])
        return np.broadcast_to(drops_m.reshape(size[1:]), size)


def _grouped(limits: Array, size: int) -> Array:
    groups = limits.reshape(*limits.shape[:-1], -1, size)
    return np.array([groups[0].min(axis=-1), groups[1].max(axis=-1)])


def _weights_dan(hangs: Array, tensions_dan: Array) -> Array:
    return np.array([(hangs[0] * tensions_dan).min(axis=0), (hangs[1] * tensions_dan).max(axis=0)])
