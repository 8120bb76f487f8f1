"""The foundation of a tower: one size for its four legs, for the worst of their loads.

Loads are rounded up a ladder of steps, so that towers and repeated checks share their sizings.
"""

import dataclasses
import functools
from dataclasses import dataclass, field

import numpy as np

from ..arrays import Array
from ..errors import InputError
from ..geotechnics.model import WIDEST_SHARE_OF_SPACING, Model
from ..geotechnics.settings import LARGEST_LOAD, FoundationSettings, LegLoad, Prices
from ..geotechnics.sizing import FoundationDesign, candidates, cheapest_size, size_foundation
from ..standards.criteria import Criteria
from ..standards.towers import FOUNDATION_MATERIALS
from .response import FoundingLoads

LEGS = 4
_LEAST_KN, _STEP = 2.0, 1.05
# The rungs between the steps that the search tells apart: compression, uplift, shears, sustained load and batter.
_SEARCH_RUNGS = np.array([[6], [3], [8], [8], [24], [1]])
_BOUND_RUNGS = np.array([[3], [8], [8]])  # and the lower bound: uplift and shears
_SUSTAINED_RUNGS = 4
_BATTER_STEP = 0.005
_Rungs = tuple[int, ...]


@dataclass(frozen=True, eq=False)
class Footings:
    """The foundations of one soil."""

    name: str
    settings: FoundationSettings
    _sizes: dict[tuple[_Rungs, float | None], Model | None] = field(default_factory=dict, repr=False)
    _designs: dict[tuple[_Rungs, float], FoundationDesign] = field(default_factory=dict, repr=False)

    @functools.cached_property
    def least_cost(self) -> float:
        """Of a tower's four foundations, whatever their loads."""
        try:
            return LEGS * candidates(self.settings)[0].cost
        except InputError as error:
            raise InputError(f"towers.foundations.{self.name}: " + error.text) from None

    def design(self, legs: FoundingLoads, row: int, spacing_m: float) -> FoundationDesign:
        """With every check and warning for this spacing of its legs."""
        key = rungs, _ = tuple(_rungs(legs, row)[:, 0].tolist()), spacing_m
        if key not in self._designs:
            from_cost = _cost(self._sized(rungs, spacing_m)) / LEGS
            self._designs[key] = size_foundation(self.settings, _loads(rungs), spacing_m, from_cost=from_cost)
        return self._designs[key]

    def costs(self, legs: FoundingLoads, rows: Array, spacings_m: Array, rough: bool = False) -> Array:
        """Of a tower's four foundations; infinite where none holds. `rough` takes longer steps, for the search."""
        rungs = _rungs(legs, rows)
        if rough:
            rungs = -(-rungs // _SEARCH_RUNGS) * _SEARCH_RUNGS
            rungs[2:4] = rungs[2:4].max(axis=0)
        keys = np.ravel_multi_index(tuple(rungs), tuple(rungs.max(axis=1, initial=0) + 1))
        _, first, same = np.unique(keys, return_index=True, return_inverse=True)
        sizes = [self._sized(tuple(each), None) for each in rungs[:, first].T.tolist()]
        cost, width_m = np.array([(_cost(each), each.width_m if each else 0) for each in sizes]).reshape(-1, 2)[same].T
        for at in np.flatnonzero(np.isfinite(cost) & (width_m > WIDEST_SHARE_OF_SPACING * spacings_m)).tolist():
            cost[at] = _cost(self._sized(tuple(rungs[:, at].tolist()), float(spacings_m[at])))
        return cost

    def least_costs(self, loads_dan: Array, batter: Array) -> Array:
        """No foundations cost less that hold an uplift and the bracing's two shears (3, rows), whatever else."""
        steps = np.log(np.clip(loads_dan / 100, _LEAST_KN, LARGEST_LOAD) / _LEAST_KN) / np.log(_STEP)
        rungs = np.vstack([steps.astype(int) // _BOUND_RUNGS * _BOUND_RUNGS, (batter / _BATTER_STEP).astype(int)])
        keys = np.ravel_multi_index(tuple(rungs), tuple(rungs.max(axis=1, initial=0) + 1))
        _, first, same = np.unique(keys, return_index=True, return_inverse=True)
        costs = [
            _cost(self._sized((0, up, across, along, 0, lean), None)) if up else self.least_cost
            for up, across, along, lean in rungs[:, first].T.tolist()
        ]
        return np.array(costs)[same]

    def _sized(self, rungs: _Rungs, spacing_m: float | None) -> Model | None:
        if (rungs, spacing_m) not in self._sizes:
            down, up, across, along, _, batter = rungs
            # Nothing cheaper passes than what passes a part of the same checks, or lighter loads.
            if spacing_m:
                from_cost = _cost(self._sized(rungs, None))
            elif down and up:
                from_cost = _cost(self._sized((0, up, across, along, 0, batter), None))
            elif up and (across or along):
                from_cost = _cost(self._sized((0, up, 0, 0, 0, 0), None))
            else:
                from_cost = 0.0
            self._sizes[rungs, spacing_m] = cheapest_size(self.settings, _loads(rungs), spacing_m, from_cost / LEGS)
        return self._sizes[rungs, spacing_m]


def footings_of(criteria: Criteria, soil: str) -> Footings:
    """Priced from the criteria's materials."""
    key = (Footings, soil)
    if key not in criteria.cache:
        costs = {quantity: criteria.materials[name].cost for quantity, name in FOUNDATION_MATERIALS.items()}
        prices = Prices(criteria.line.currency, **costs)
        criteria.cache[key] = _shared(soil, dataclasses.replace(criteria.towers.foundations[soil], prices=prices))
        criteria.cache[key].least_cost  # noqa: B018 - refuses a soil that no size fits in, by name
    return criteria.cache[key]


# A change to other criteria keeps the sizings.
_shared = functools.lru_cache(maxsize=8)(Footings)


def _cost(size: Model | None) -> float:
    return LEGS * size.cost if size else np.inf


def _loads(rungs: _Rungs) -> list[LegLoad]:
    """The greatest compression and uplift, and between them no vertical load, which tips a footing most easily."""
    down_kn, up_kn, across_kn, along_kn, lasting_kn = (
        min(_LEAST_KN * _STEP**rung, LARGEST_LOAD) if rung else 0.0 for rung in rungs[:-1]
    )

    def load(compression_kn: float, uplift_kn: float) -> LegLoad:
        leaning_kn = rungs[-1] * _BATTER_STEP * (compression_kn + uplift_kn)
        x_kn, y_kn = (min(each + leaning_kn, LARGEST_LOAD) for each in (across_kn, along_kn))
        return LegLoad("", compression_kn, uplift_kn, x_kn, y_kn, sustained_kn=min(lasting_kn, compression_kn))

    return [load(down_kn, 0.0), *[load(0.0, up_kn)] * bool(up_kn), load(0.0, 0.0)] if down_kn else [load(0.0, up_kn)]


def _rungs(legs: FoundingLoads, rows: Array | int) -> Array:
    """(6, rows): the step at or above each load, where zero is no load, and that of the batter."""
    *loads_dan, batter = (each[np.atleast_1d(rows)] for each in vars(legs).values())
    loads_kn = np.nan_to_num(np.array(loads_dan) / 100, nan=LARGEST_LOAD).clip(0, LARGEST_LOAD)
    rungs = np.ceil(np.log(np.maximum(loads_kn / _LEAST_KN, _STEP)) / np.log(_STEP)).astype(int) * (loads_kn > 0)
    rungs[-1] = -(-rungs[-1] // _SUSTAINED_RUNGS) * _SUSTAINED_RUNGS
    return np.vstack([rungs, np.ceil(batter / _BATTER_STEP - 1e-6).astype(int)])
