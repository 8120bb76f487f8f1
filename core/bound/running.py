"""What a running support costs between two spans, in each class of section."""

import math

import numpy as np

from ..arrays import Array, take
from ..standards.climate import CASES
from ..structures.properties import SWING_CASES
from ..structures.shapes import Shape
from ..towers.ratings import TowerProperties
from .classes import CLASSES
from .prices import WIND_BINS, Prices
from .sites import HEAVY_HANGS, LIGHT_HANG, Site
from .spans import Ports

_BINS = 1024
# For each least class, what to add to the cost in every class.
BARRED = np.where(np.arange(CLASSES) >= np.arange(CLASSES + 1)[:, None], 0, np.inf).astype(np.float32)


class _Ladder:
    """How many of some rising limits a value passes, from a table that never counts too many."""

    def __init__(self, limits: Array) -> None:
        limits = np.maximum.accumulate(limits)
        # A bin is never so narrow that single precision could pass it over.
        width = max(limits[-1] - limits[0], 0.01 * np.abs(limits).max(), 1e-9) / (_BINS - 4)
        self._origin, self._scale = np.float32(limits[0] - 2 * width), np.float32(1 / width)
        self._passed = limits.searchsorted(self._origin + width * (np.arange(_BINS) - 0.5))

    def passed(self, values: Array) -> Array:
        bins = np.minimum(np.maximum((values - self._origin) * self._scale, 0), _BINS - 1)
        return self._passed.take(bins.astype(int))


class Running:
    """`costs` has a row for each distinct price and least class, with `copies` of the classes side by side."""

    def __init__(self, prices: Prices, site: Site, copies: int) -> None:
        self._prices, self._site, classes, cold = prices, site, site.own, CASES.index("cold")
        table = prices.tables[site]
        self.shapes = np.isfinite(table[:, :, 0]).any(axis=(1, 2))
        rows = table.reshape(-1, table.shape[-1])
        changes = np.append(True, (rows[1:] != rows[:-1]).any(axis=1))
        distinct, same = np.unique(rows[changes], axis=0, return_inverse=True)
        self._row = (same.ravel()[changes.cumsum() - 1] * len(BARRED)).reshape(len(table), -1)
        distinct = distinct.repeat(CLASSES // table.shape[-1], axis=1)
        self.costs = np.tile((distinct[:, None] + BARRED).reshape(-1, CLASSES), copies)
        self._heavy = _Ladder(np.array(HEAVY_HANGS))
        # The weight span is the wind span less C times the sum of the climbs (CEO 2012 §4.9.2.2).
        self._uplift = [_Ladder(each) for each in classes.weight_dan_m[cold] / classes.tension_dan[0, cold]]
        self._swing = [self._swing_limit(shape) for shape in site.ahead.ground.lattice.shapes]

    def rows(self, shape: int, behind: Ports, ahead: Ports) -> Array:
        """Of `costs`, for ports that broadcast with each other."""
        wind_span_m = (behind.span_m + ahead.span_m) / 2
        least = np.zeros(wind_span_m.shape, int)
        for ladder, climb in zip(self._uplift, behind.climbs + ahead.climbs, strict=True):
            np.maximum(least, ladder.passed(climb / wind_span_m), out=least)
        if swing := self._swing[shape]:
            np.maximum(least, swing[0].passed((behind.lift + swing[1] + ahead.lift) / wind_span_m), out=least)
        hang = 1 + self._heavy.passed(behind.least_hang + ahead.least_hang)
        hang *= behind.most_hang + ahead.most_hang > LIGHT_HANG
        return self._row[shape].take(hang * WIND_BINS + self._prices.bins(wind_span_m)) + least

    def _swing_limit(self, shape: Shape) -> tuple[_Ladder, np.float32] | None:
        """The weight on a string must be at least the force across it over tan φ (CEO 2012 §4.4.2).

        That limits the sum of the lifts, plus the second figure, over the wind span.
        """
        site, classes, case = self._site, self._site.own, CASES.index(SWING_CASES[0])
        turn_deg = site.deflection_deg
        strings = take(site.menu.properties, site.options(shape))
        allowed_deg = (strings.swing_allowed_deg[0] - strings.swing_spread_deg[0]).max(initial=0.0)
        if not 0 < allowed_deg < 90:
            return None
        cotangent, half_turn_rad = 1 / math.tan(math.radians(allowed_deg)), math.radians(abs(turn_deg)) / 2
        tension_dan = classes.tension_dan[:, case, 0]
        if isinstance(strings, TowerProperties):
            wind_dan_m = strings.swing_wind_dan_m[0].min()
        else:
            wind_dan_m = classes.wind_dan_m[case, 0] * strings.wind_factor.min()
        spare_dan_m = classes.weight_dan_m[case, 0] - wind_dan_m * math.cos(half_turn_rad) * cotangent
        string_dan = (strings.insulator_weight_dan - strings.insulator_wind_dan[0] * cotangent).max() / 2
        lift = 2 * math.sin(half_turn_rad) * cotangent - (string_dan / tension_dan).max()
        return _Ladder((spare_dan_m / tension_dan).max(axis=0)), np.float32(lift)
