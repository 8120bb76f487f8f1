"""Guys: where they point, what they carry, and what holds them (CEO 2012 §4.12; Air-e DE.MA.021 §10)."""

import math
from typing import get_args

import numpy as np

from ..arrays import Array, Values
from ..layout import NO_GUYS
from ..standards.structures import GuyAnchor, GuyLayout, Soil
from ..terrain.profile import Profile

MAX_GUYS = 4
# Each layout's guys, by what they face: the outside of the turn, a side, or away from the span that they hold.
_LAYOUTS: dict[str, tuple[str, ...]] = {
    NO_GUYS: (),
    "bisector": ("outside",),
    "side": ("outside", "inside"),
    "in-line": ("holds-back", "holds-ahead"),
    "in-line-bisector": ("holds-back", "holds-ahead", "outside"),
    "in-line-side": ("holds-back", "holds-ahead", "outside", "inside"),
    "square": ("outside-ahead", "outside-back"),
    "square-back": ("holds-back", "square-to-back"),
    "square-ahead": ("holds-ahead", "square-to-ahead"),
}
LAYOUTS: tuple[str, ...] = (NO_GUYS, *get_args(GuyLayout))
_FACINGS = list(dict.fromkeys(facing for facings in _LAYOUTS.values() for facing in facings))
_FACING_OF = np.array(
    [[*map(_FACINGS.index, _LAYOUTS[name]), *[len(_FACINGS)] * (MAX_GUYS - len(_LAYOUTS[name]))] for name in LAYOUTS]
).T
_MAX_STEPS = 10
GREATEST_LEAD_M = 19.5  # as far as the profile knows the ground
_LEADS_M = np.linspace(0.0, GREATEST_LEAD_M, 27)


def guy_count(layout: str, is_terminal: bool) -> int:
    """A terminal has one span, and so no guy for the other."""
    return len(_LAYOUTS[layout]) - (is_terminal and "holds-ahead" in _LAYOUTS[layout])


def guy_directions(layouts: Array, deflection_deg: Array, has_back: Array, has_ahead: Array) -> tuple[Array, Array]:
    """Unit plan vectors (across, along) from the pole to each anchor, as (MAX_GUYS, supports); zero for no guy."""
    half_turn_rad = np.radians(deflection_deg) / 2
    sine, cosine = np.abs(np.sin(half_turn_rad)), np.cos(half_turn_rad)
    one, zero, diagonal = np.ones_like(sine), np.zeros_like(sine), np.full_like(sine, math.sqrt(0.5))
    outward_and_along = {
        "outside": (one, zero),
        "inside": (-one, zero),
        "holds-back": (sine * has_back, cosine * has_back),
        "holds-ahead": (sine * has_ahead, -cosine * has_ahead),
        "outside-ahead": (diagonal, diagonal),
        "outside-back": (diagonal, -diagonal),
        "square-to-back": (cosine, -sine),
        "square-to-ahead": (cosine, sine),
    }
    table = np.array([*(outward_and_along[facing] for facing in _FACINGS), (zero, zero)])
    facing, support = _FACING_OF[:, layouts], np.arange(len(sine))
    return table[facing, 0, support] * np.where(deflection_deg < 0, 1.0, -1.0), table[facing, 1, support]


def guy_stiffness_dan_m(axial_dan: Values, angle_deg: float, drop_m: Values) -> Values:
    """K_g = E·A·cos²α·sin α / y in the guy's own plan direction (CEO 2012 §4.12.2), y being its real drop."""
    angle_rad = math.radians(angle_deg)
    return axial_dan * math.cos(angle_rad) ** 2 * math.sin(angle_rad) / drop_m


def share_load(
    force_dan: tuple[Array, Array], pole_dan_m: Array, guys_dan_m: Array, directions: tuple[Array, Array]
) -> tuple[Array, tuple[Array, Array]]:
    """Each guy's horizontal pull (guys, cases, supports), and the force across and along left to the pole.

    The pole and the taut guys are springs in the horizontal plane; a guy that the pole moves towards goes slack.
    For one bisector guy this is T_r·cos α = F·K_g/(K_g + K_p) of CEO 2012 §4.12.2. For a pair, the printed formulas
    are unsafe, and this is their statics.
    """
    across_dan, along_dan = force_dan
    across, along = (each[:, None] for each in directions)
    guys_dan_m = guys_dan_m[:, None]
    terms = (guys_dan_m * np.array([across * across, across * along, along * along]))[:, :, 0]
    taut = across * across_dan + along * along_dan < 0
    for _ in range(_MAX_STEPS):
        k_across, k_both, k_along = np.einsum("tgs,gcs->tcs", terms, taut.astype(float))
        k_across, k_along = k_across + pole_dan_m, k_along + pole_dan_m
        determinant = k_across * k_along - k_both**2
        across_m = (k_along * across_dan - k_both * along_dan) / determinant
        along_m = (k_across * along_dan - k_both * across_dan) / determinant
        stretch_m = -(across * across_m + along * along_m)
        wrong = (taut & (stretch_m < -1e-9)) | (~taut & (stretch_m > 1e-9))
        if not wrong.any():
            break
        taut ^= wrong
    # A case that did not settle must never pass.
    unsettled_dan = 1e9 * wrong.any(axis=0)
    return guys_dan_m * np.maximum(stretch_m, 0) + unsettled_dan, (pole_dan_m * across_m, pole_dan_m * along_m)


def anchor_leads_m(
    profile: Profile,
    station_m: Array,
    pole_offset_m: Array,
    top_m: Array,
    directions: tuple[Array, Array],
    angle_deg: float,
) -> Array:
    """How far from its pole each guy meets the real ground; NaN where the ground falls away or is unknown."""
    across, along = (each[:, None] for each in directions)
    ground_m = profile.ground_near(station_m[:, None], pole_offset_m[:, None] + across * _LEADS_M, along * _LEADS_M)
    above_m = top_m[:, None] - _LEADS_M * math.tan(math.radians(angle_deg)) - ground_m
    past = np.maximum(np.argmax(~(above_m > 0), axis=1), 1)
    guy = np.arange(len(past))
    before_m, after_m = above_m[guy, past - 1], above_m[guy, past]
    lands = (before_m > 0) & (after_m <= 0)
    share = before_m / np.where(lands, before_m - after_m, np.nan)
    return _LEADS_M[past - 1] + share * (_LEADS_M[1] - _LEADS_M[0])


def anchor_capacity_dan(anchor: GuyAnchor, soil_name: str, soil: Soil, angle_deg: float) -> float:
    """From the anchor's table or line if it has one, and otherwise from its block and the soil that it lifts."""
    if anchor.capacity_dan:
        return anchor.capacity_dan.get(soil_name, 0.0)
    if anchor.capacity_line_kn:
        slope, base_kn = anchor.capacity_line_kn
        return 100 * (slope * soil.weight_dan_m3 + base_kn)
    return pyramid_capacity_dan(anchor, soil, angle_deg)


def pyramid_capacity_dan(anchor: GuyAnchor, soil: Soil, angle_deg: float) -> float:
    """F_c = (W_b + V_t·γ)·sin α of a truncated-pyramid anchor (CEO 2012 §4.12.6)."""
    concrete_dan_m3 = 2400.0
    alpha, phi = math.radians(angle_deg), math.radians(soil.pullout_deg)
    if alpha - phi < math.radians(15):
        return 0.0  # the wedge's volume has no bound as the two angles meet
    a, c = anchor.base_m, anchor.top_m
    h = max(anchor.depth_m - a * math.cos(alpha), 0) * math.cos(phi) / math.sin(alpha + phi)
    wide = a + 2 * h * math.tan(phi)
    wedge = (3 * math.tan(alpha) - math.tan(phi)) / (math.tan(alpha) - math.tan(phi)) ** 2
    cone_m3 = h / 3 * (a**2 + wide**2 + a * wide) + wide**3 / 6 * wedge
    block_m3 = anchor.thickness_m / 3 * (a**2 + a * c + c**2)
    return (block_m3 * concrete_dan_m3 + (cone_m3 - block_m3) * soil.weight_dan_m3) * math.sin(alpha)
