"""What guys must pull, and must leave to their pole, under any load beyond a given one.

In `share_load` a force F moves the pole, which takes r, and each taut guy pulls p = (g·r)·k, where g points from its
anchor to the pole and k is its stiffness over the pole's. So F = r + Σ p·g.
"""

import itertools
import math

import numpy as np

from ..arrays import Array
from ..standards.criteria import Criteria
from ..structures.guys import MAX_GUYS, guy_directions, guy_stiffness_dan_m, share_load
from ..structures.properties import Properties
from .limits import LoadLimits

_SETS = np.array(list(itertools.product((0.0, 1.0), repeat=MAX_GUYS)))
_PAIRS = (0, 0), (0, 1), (1, 1)
_UNSETTLED_DAN = 1e8


class GuyLimits:
    """For rows of guyed structures. Forces are (across and along, cases, rows)."""

    def __init__(self, criteria: Criteria, poles: Properties, limits: LoadLimits, drops_m: Array, signs: Array) -> None:
        """`drops_m` (2, MAX_GUYS, rows) are the least and greatest drop that each direction's longest guy can have.

        They may differ only on a straight line, where guys are square to each other and a softer one pulls less.
        """
        angle_deg = criteria.guying.angle_deg
        self._poles, self._signs, self._angle_rad = poles, signs, math.radians(angle_deg)
        self._directions = guy_directions(poles.guy_layout, limits.deflection_deg, limits.has_back, limits.has_ahead)
        self._stiffest, self._softest = (
            guy_stiffness_dan_m(poles.guy_axial_dan, angle_deg, drops_m) / poles.pole_stiffness_dan_m
        )
        towards = -np.array(self._directions)
        self._towards = towards[:, :, None] * signs[:, None]  # (2, guys, cases, rows)
        self.lean = self._towards.max(axis=1).clip(0)  # the most that a unit of pull can relieve each axis
        self._resting_dan = poles.guy_pretension_dan * poles.guy_cables * math.sin(self._angle_rad)
        self._present = (towards != 0).any(axis=0)[:, None]
        # The movements at which a guy goes slack, with the pulls and the forces that go with them.
        square = np.array([-towards[1], towards[0]])
        moves = np.concatenate([square, -square], axis=1)
        self._edge_pulls = np.einsum("agr,aer->ger", towards, moves).clip(0) * self._softest[:, None]
        forces = moves + np.einsum("agr,ger->aer", towards, self._edge_pulls)
        self._edge_forces = forces[:, :, None] * signs[:, None]  # (2, edges, cases, rows)
        self._per_force = (self._edge_forces > 0) / np.maximum(self._edge_forces, 1e-12)

    def pulls_dan(self, force_dan: Array) -> Array:
        """(guys, cases, rows): horizontal, under just this force."""
        across_dan, along_dan = force_dan * self._signs
        pulls_dan = share_load((across_dan, along_dan), np.ones(force_dan.shape[-1]), self._softest, self._directions)[
            0
        ]
        return pulls_dan * (pulls_dan < _UNSETTLED_DAN)

    def least_tensions_dan(self, force_dan: Array, pulls_dan: Array, excess_dan: Array) -> tuple[Array, Array]:
        """The pull of all guys down the pole, and the tension of the hardest cable.

        Pulls are linear in the force between the edges where a guy goes slack. So their least is at the given force,
        or where an edge first passes it. `excess_dan` is what the pole cannot bend with, as a force at the guys.
        """
        tangent = math.tan(self._angle_rad)
        scales = (force_dan[:, None] * self._per_force).max(axis=0).clip(0)
        passes = (scales * self._edge_forces >= force_dan[:, None] - 1e-3).all(axis=0)
        missed_dan = _UNSETTLED_DAN * ~passes
        hardest = pulls_dan == pulls_dan.max(axis=0)
        hardest &= hardest.cumsum(axis=0) == 1
        working = pulls_dan * tangent > self._resting_dan
        total_dan, hardest_dan = (
            np.minimum(
                (pulls_dan * guys).sum(axis=0),
                (scales * np.einsum("ger,gqr->eqr", self._edge_pulls, guys.astype(float)) + missed_dan).min(axis=0),
            )
            for guys in (working, hardest)
        )
        down_dan = total_dan * tangent + (self._present & ~working).sum(axis=0) * self._resting_dan
        hardest_dan = np.maximum(hardest_dan, total_dan / working.sum(axis=0).clip(1))
        needed_dan = (excess_dan * (self.lean > 0) / np.maximum(self.lean, 1e-9)).max(axis=0)
        return (
            np.maximum(down_dan, needed_dan * tangent),
            hardest_dan / math.cos(self._angle_rad) / self._poles.guy_cables,
        )

    def least_moment_dan_m(self, cables_dan: Array, pulls_dan: Array, body_dan_m: Array) -> Array:
        """Of the standard's own sum: what the guys leave of the cables' force, plus the rest (CEO 2012 §4.12.3).

        On a direction e within the quadrant, F·e ≤ v·r with v = e + Σ g·(g·e)·k over some set of guys. Any e gives a
        true limit; the one taken makes v point along the moment of the given force.
        """
        height_m, towards, stiffness = self._poles.guy_height_m, self._towards, self._stiffest[:, None]
        taut = towards * (pulls_dan > 0) * stiffness
        across, both, along = ((taut[one] * towards[other]).sum(axis=0) + (one == other) for one, other in _PAIRS)

        def moved(across_dan: Array, along_dan: Array) -> Array:
            parts = [along * across_dan - both * along_dan, across * along_dan - both * across_dan]
            return np.array(parts) / (across * along - both * both)

        left_dan = moved(*cables_dan)
        direction = moved(left_dan[0] + body_dan_m / height_m, left_dan[1]).clip(1e-9)
        relief = towards * (towards * direction[:, None]).sum(axis=0).clip(0) * stiffness
        taken = direction[:, None] + (_SETS @ relief.reshape(2, MAX_GUYS, -1)).reshape(
            2, len(_SETS), *left_dan.shape[1:]
        )
        work_dan_m = height_m * (cables_dan * direction).sum(axis=0) + taken[0] * body_dan_m
        # Only the least of the body's moment is known, so it must not count against the rest.
        return (work_dan_m * (taken[0] >= 0) / np.sqrt((taken * taken).sum(axis=0))).min(axis=0)
