"""The lattice as the bound reads it: the heights of its cables, and where their clearance is tested."""

import numpy as np

from ..arrays import Array
from ..corridor import span_width_m
from ..spotting.lattice import Lattice

_TOLERANCE_M = 0.002  # covers single precision


class Ground:
    def __init__(self, lattice: Lattice) -> None:
        self.lattice, self.stations_m, shapes = lattice, lattice.stations_m, lattice.shapes
        self.usable = (lattice.allowed & ~lattice.breaks_rule).T
        # As (wires, shapes): the lowest conductor, the first attachment, and the mean of the attachments.
        self.lowest_m = np.array([shape.lowest_m for shape in shapes]).T
        self.first_m = np.array([[each[0] for each in shape.heights_m] for shape in shapes]).T
        self.mean_m = np.array([[each.mean() for each in shape.heights_m] for shape in shapes]).T
        widths = list(dict.fromkeys(span_width_m(one, other) for one in shapes for other in shapes))
        self.width_of = np.array([[widths.index(span_width_m(one, other)) for other in shapes] for one in shapes])
        self.tests_m, self.lines_m = np.array([self._tests_m(width) for width in widths]).swapaxes(0, 1)

    def _tests_m(self, width_m: tuple[float, float]) -> tuple[Array, Array]:
        """Before each station, the one of the checker's samples that stands out most, and its clearance line."""
        corridor, stations_m = self.lattice.corridor, self.stations_m
        # A sample on a station belongs to the span that leaves it.
        part = slice(*corridor.stations_m.searchsorted(stations_m[[0, -1]]))
        samples_m, line_m = corridor.stations_m[part], np.nan_to_num(corridor.clearance_line(width_m)[part], nan=-1e4)
        cell = stations_m.searchsorted(samples_m, side="right")
        order = np.lexsort(
            (samples_m, line_m - np.interp(samples_m, stations_m, np.interp(stations_m, samples_m, line_m)), cell)
        )
        best = order[np.append(np.diff(cell[order]) > 0, True)]
        tests_m, heights_m = stations_m.copy(), np.full(len(stations_m), -1e4)
        tests_m[cell[best]], heights_m[cell[best]] = samples_m[best], line_m[best]
        return tests_m, heights_m - _TOLERANCE_M
