"""A proved lower bound on the cost of a line."""

from collections.abc import Sequence

import numpy as np

from ..corridor import Corridor
from ..layout import Support
from ..progress import Progress, silent
from ..spotting.lattice import Lattice, regular_stations_m
from ..spotting.pins import Pin, pin_given, required_pins
from .programme import Programme


def lower_bound(corridor: Corridor, layout: Sequence[Support], step_m: float, progress: Progress = silent) -> float:
    """For compliant layouts with this one's pins, and the rest at multiples of the step or at its stations.

    Between two pins a span may have any length; elsewhere none is under `line.min_span_m` or this layout's shortest.
    """
    stations_m = np.array([support.station_m for support in layout])
    # Two pins are joined however close they are.
    pinned = np.isin(stations_m, [pin.station_m for pin in _pins(corridor, layout)])
    min_span_m = np.diff(stations_m)[~(pinned[:-1] & pinned[1:])].min(initial=corridor.criteria.line.min_span_m)
    return Programme(covered_lattice(corridor, layout, step_m, float(min_span_m)), step_m, progress).solve()


def covered_lattice(corridor: Corridor, layout: Sequence[Support], step_m: float, min_span_m: float) -> Lattice:
    stations_m = np.union1d(regular_stations_m(corridor, step_m), [support.station_m for support in layout])
    return Lattice(corridor, _pins(corridor, layout), stations_m, sample_m=step_m, min_span_m=min_span_m)


def _pins(corridor: Corridor, layout: Sequence[Support]) -> list[Pin]:
    return required_pins(corridor, [pin_given(corridor, support) for support in layout if support.locked])
