"""What it costs to end one section and begin the next. Dead ends are few, so they take spans and classes in groups."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..spotting.menu import Role
from .classes import CLASSES
from .prices import Prices
from .sites import GROUP, Site, Sites
from .stretch import Stretch

_GROUPS_FROM = np.array([0.4, 0.55, 0.68, 0.8, 0.92, 1.05, 1.25, 1.5, 1.8, 2.2, 2.7])  # in basic spans


@dataclass(frozen=True, eq=False)
class Closed:
    """The least cost after each node, if a section begins there."""

    values: Array  # (groups of ports, stations, flags, shapes, groups of classes)
    span_m: Array  # (groups of ports, stations): the shortest


class DeadEnds:
    def __init__(self, sites: Sites, prices: Prices, in_window: Array, step_m: float) -> None:
        self._sites, self._prices, self._in_window = sites, prices, in_window
        self._firsts = {
            stretch: np.unique([1, *np.ceil(_GROUPS_FROM * stretch.levels.basic_span_m / step_m - 0.5).clip(1)]).astype(
                int
            )
            - 1
            for stretch in sites.stretches
        }
        self._tables: dict[Site, Array] = {
            site: np.ascontiguousarray(table[:, 0].swapaxes(0, 1))
            for site, table in prices.tables.items()
            if site.role != Role.RUNNING
        }

    def first_ports(self, stretch: Stretch, ports: int) -> Array:
        """Of each group."""
        return self._firsts[stretch][self._firsts[stretch] < ports]

    def at_end(self, flags: int) -> Closed:
        """After the last support there is only its site to pay for, and no anchor."""
        ground = self._sites.ground
        values = np.full((1, 1, flags, len(ground.usable), CLASSES // GROUP), np.inf, np.float32)
        values[0, 0, 0, ground.usable[:, -1]] = ground.lattice.extra_cost[-1]
        return Closed(values, np.zeros((1, 1)))

    def grouped(self, values: Array, span_m: Array, stretch: Stretch) -> Closed:
        """From (ports, stations, shapes, flags · classes)."""
        firsts = self.first_ports(stretch, len(values))
        values = np.array([each.min(axis=0) for each in np.split(values, firsts[1:])])
        values = np.minimum.reduce([values[..., each::GROUP] for each in range(GROUP)])
        return Closed(values.reshape(*values.shape[:3], -1, CLASSES // GROUP).swapaxes(2, 3), span_m[firsts])

    def values(self, start: int, ahead: Closed, behind_m: Array) -> Array:
        """As `Closed.values`, with the dead end itself, and by the ports and classes behind it.

        It costs at least what each of its two sections asks, whatever the other.
        """
        bins = self._prices.bins((ahead.span_m[:, None] + behind_m) / 2)
        least = np.full((len(behind_m), *ahead.values.shape[1:]), np.inf, np.float32)
        for role, sites in self._sites.at(start).items():
            if role == Role.RUNNING:
                continue
            own = ahead.values.copy()
            if role == Role.ANCHOR:
                counts = self._in_window[start : start + own.shape[1]]
                own[:, counts, -1] = own[:, counts, 0]
            for_behind, for_ahead = (self._tables[site].take(bins, axis=0)[:, :, :, None] for site in sites)
            any_class = own.min(axis=-1, keepdims=True).repeat(own.shape[-1], axis=-1)
            by_ahead = (own[:, None] + for_ahead).min(axis=0).min(axis=-1, keepdims=True)
            np.minimum(least, np.maximum(by_ahead, (any_class[:, None] + for_behind).min(axis=0)), out=least)
        return least
