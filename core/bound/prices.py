"""The least that a support can cost, by its shape, its role, its section's class and its wind span."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ..arrays import Array, join, take
from ..progress import Progress
from ..spotting.menu import Menu, Role, TowerMenu, cheapest_first, padded
from .poles import least_pole_costs
from .sites import HANGS, Site, Sites
from .towers import least_tower_costs

WIND_BINS = 256
_COARSE_BINS = 4  # of wind span, that are priced alike at a dead end or a pin
_GUYED_BINS = 32
_ROWS_AT_ONCE = 1500  # keeps the working arrays in the processor's cache
_SITES_AT_ONCE = 40
_CostOf = Callable[[Array, Array, Array], Array]  # of rows, their options' columns and their bins of wind span


class Prices:
    """`tables[site]` is (shapes, hangs, wind spans, classes or their groups). A longer wind span costs no less."""

    def __init__(self, sites: Sites, step_m: float, progress: Progress) -> None:
        self._shapes, self._basic_m = (
            sites.ground.lattice.shapes,
            min(each.levels.basic_span_m for each in sites.stretches),
        )
        # The wind spans between regular stations fall on the edges of bins, and lose nothing.
        self._bin_m = step_m / 4 / math.ceil(12 * step_m / self._basic_m)
        self.tables: dict[Site, Array] = {}
        every, by_menu = sites.every(), dict[Menu, list[Site]]()
        self._drops_m = {pin: sites.drops_m(pin) for pin in {site.pin for site in every}}
        for site in every:
            by_menu.setdefault(site.menu, []).append(site)
        for menu, own in by_menu.items():
            for first in range(0, len(own), _SITES_AT_ONCE):
                progress(len(self.tables) / len(every))
                self._tabulate(menu, own[first : first + _SITES_AT_ONCE])

    def bins(self, wind_spans_m: Array) -> Array:
        return np.minimum((wind_spans_m / self._bin_m + 1e-4).astype(int), WIND_BINS - 1)

    def _tabulate(self, menu: Menu, sites: list[Site]) -> None:
        shapes, limits = self._shapes, [site.limits() for site in sites]
        options = padded([site.options(shape) for site in sites for shape in shapes])
        layouts, drops_m = (
            menu.properties.guy_layout[options],
            np.concatenate([self._drops_m[site.pin] for site in sites], axis=2),
        )
        drops_m = np.take_along_axis(drops_m, layouts[None, None], axis=3)
        least = np.where(np.isnan(drops_m[0, 0]), np.inf, menu.least_costs(options))
        # A row is one shape of one site, under one of its limits.
        counts = np.array([len(each.runs) for each in limits])
        group = np.repeat(np.arange(len(options)), np.repeat(counts, len(shapes)))
        limit = np.concatenate(
            [np.tile(each, len(shapes)) for each in np.split(np.arange(counts.sum()), counts.cumsum()[:-1])]
        )
        usual, every = np.repeat([site.is_usual for site in sites], len(shapes))[group], join(limits)

        def cost_of(rows: Array, columns: Array, bins: Array) -> Array:
            cost, guyed = least[group[rows], columns], layouts[group[rows], columns] > 0
            # Guys are slow to try and rare on a free running support, so between a few wind spans they just pass.
            skipped = usual[rows] & (bins % _GUYED_BINS > 0)
            for tried in filter(len, (np.flatnonzero(~guyed), np.flatnonzero(guyed & ~skipped))):
                for at in np.array_split(tried, len(tried) // _ROWS_AT_ONCE + 1):
                    own = group[rows[at]], columns[at]
                    loads = replace(take(every, limit[rows[at]]), wind_span_m=bins[at] * self._bin_m)
                    if isinstance(menu, TowerMenu):
                        cost[at] = least_tower_costs(menu, options[own], loads)
                    else:
                        own_drops_m = np.ascontiguousarray(drops_m[:, :, *own]) if guyed[at[0]] else None
                        cost[at] = least_pole_costs(menu, options[own], loads, own_drops_m)
            return cost

        cost = _steps(cost_of, least[group], np.where(usual, 1, _COARSE_BINS), self._basic_m / self._bin_m)
        for site, table in zip(sites, np.split(cost, counts.cumsum()[:-1] * len(shapes)), strict=True):
            hangs = HANGS if site.role == Role.RUNNING else 1
            self.tables[site] = table.reshape(len(shapes), hangs, -1, WIND_BINS).swapaxes(2, 3)


def _steps(cost_of: _CostOf, least: Array, finest: Array, basic_bins: float) -> Array:
    """(rows, wind spans): the cheapest option's cost, found by halving each range of wind span whose ends differ.

    A bin that is not tried takes the cost of a shorter one. Long wind spans are rare, so they are tried less finely.
    """
    rows = np.arange(len(least))
    table, lows, width = np.zeros((len(rows), WIND_BINS + 1), np.float32), 0 * rows, WIND_BINS
    least = _raised(cost_of, rows, lows, least)
    table[:, 0], table[:, -1] = least.min(axis=1, initial=np.inf), -1
    while len(rows):
        unsettled = (table[rows, lows] != table[rows, lows + width]) & np.isfinite(table[rows, lows])
        unsettled &= width > finest[rows] * np.maximum(lows / basic_bins, 1) ** 2
        rows, lows, least, width = rows[unsettled], lows[unsettled], least[unsettled], width // 2
        middle = _raised(cost_of, rows, lows + width, least)
        table[rows, lows + width] = middle.min(axis=1, initial=np.inf)
        rows, lows, least = np.tile(rows, 2), np.append(lows, lows + width), np.concatenate([least, middle])
    return np.maximum.accumulate(table[:, :-1], axis=1)


def _raised(cost_of: _CostOf, rows: Array, bins: Array, least: Array) -> Array:
    """`least` (rows, options), with options tried until the cheapest of each row is one that has been."""
    least, best = least.copy(), np.full(len(rows), np.inf)
    for at, column in cheapest_first(least, best):
        least[at, column] = np.maximum(least[at, column], cost_of(rows[at], column, bins[at]))
        np.minimum.at(best, at, least[at, column])
    return least
