"""A support's outline: where it holds each cable, whatever the strength of its poles."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..cables.wires import wires_of
from ..layout import Structure
from ..standards.criteria import Criteria
from .poles import embedment_m


@dataclass(frozen=True, eq=False)
class Shape:
    """Heights are above the base, which is the lowest ground under its poles. Tuples follow `wires_of`."""

    head: str
    length_m: float
    height_m: float  # of the pole top
    guy_height_m: float
    pole_offsets_m: Array
    offsets_m: tuple[Array, ...]  # of each attachment, right of the axis
    heights_m: tuple[Array, ...]
    lowest_m: Array  # of each wire's lowest conductor
    width_m: tuple[float, float]  # the offsets between which the cables run; it always holds the axis
    hangs: bool
    square_to_spans: bool

    @property
    def highest_m(self) -> float:
        return max(float(heights_m.max()) for heights_m in self.heights_m)


def shape_of(criteria: Criteria, head_name: str, length_m: float) -> Shape:
    key = (Shape, head_name, length_m)
    if key not in criteria.cache:
        criteria.cache[key] = _build(criteria, head_name, length_m)
    return criteria.cache[key]


def structure_shape(criteria: Criteria, structure: Structure) -> Shape:
    return shape_of(criteria, criteria.assemblies[structure.assembly].head, criteria.poles[structure.pole].length_m)


def pole_offsets_of(shapes: Sequence[Shape]) -> Array:
    """(shapes, most poles), with a structure's last pole repeated to fill its row."""
    poles = np.arange(max(len(shape.pole_offsets_m) for shape in shapes))
    return np.array([shape.pole_offsets_m.take(poles, mode="clip") for shape in shapes])


def _build(criteria: Criteria, head_name: str, length_m: float) -> Shape:
    head, wires = criteria.heads[head_name], wires_of(criteria)
    height_m = length_m - embedment_m(criteria.strength, length_m)
    side = -1.0 if criteria.line.arm_side == "left" else 1.0
    places = {
        "phase": head.phases[:: int(side)],
        "earth": (head.earth_wire,),
        "underbuild": ((0.0, height_m - criteria.clearances.underbuild_height_m),),
    }
    offsets_m = tuple(side * np.array([offset_m for offset_m, _ in places[wire.role]]) for wire in wires)
    heights_m = tuple(height_m - np.array([below_m for _, below_m in places[wire.role]]) for wire in wires)
    spread_m = wires[0].hang_m / 2
    return Shape(
        head_name,
        length_m,
        height_m,
        height_m - head.guy_below_top_m,
        side * np.array(head.pole_offsets_m),
        offsets_m,
        heights_m,
        np.array([each.min() - wire.hang_m for each, wire in zip(heights_m, wires, strict=True)]),
        (min(float(offsets_m[0].min()) - spread_m, 0.0), max(float(offsets_m[0].max()) + spread_m, 0.0)),
        head.hangs,
        head.square_to_spans,
    )


def spacing_limit_deg(criteria: Criteria, head_name: str) -> float:
    """The greatest turn at which a head's phases keep the same-structure spacing; negative if they never do.

    Two phases pass on either the horizontal or the vertical distance (CEO 2012 §4.3.2; Air-e DE.MA.021 §5.2.1),
    and a crossarm on the bisector narrows the first by cos(θ/2).
    """
    head, rules = criteria.heads[head_name], criteria.clearances
    limit_deg = 180.0
    for (one_m, one_below_m), (other_m, other_below_m) in itertools.combinations(head.phases, 2):
        across_m = abs(one_m - other_m)
        if abs(one_below_m - other_below_m) >= rules.vertical_m - 1e-9:
            continue
        if across_m < rules.horizontal_m - 1e-9 or across_m == 0:
            return -1.0
        if not head.square_to_spans:
            limit_deg = min(limit_deg, 2 * math.degrees(math.acos(min(rules.horizontal_m / across_m, 1))))
    return limit_deg
