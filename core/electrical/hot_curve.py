"""The hot curve at the temperature that a current gives the conductor."""

import math

from ..errors import InputError
from ..standards.criteria import Criteria
from ..terrain.profile import Profile
from .line import supply_of
from .thermal import conductor_of, temperature_c

_RANGE_C = (20.0, 250.0)  # of `line.hot_c`


def unheated(criteria: Criteria) -> Criteria:
    """The criteria with a hot curve that no current raises."""
    if not criteria.electrical.hot_curve and criteria.electrical.hot_current_a is None:
        return criteria
    return criteria.changed({"electrical": {"hot_curve": False, "hot_current_a": None}})


def heated_on(profile: Profile, criteria: Criteria) -> Criteria:
    return with_thermal_hot_curve(criteria, float(profile.ground_m.max()))


def with_thermal_hot_curve(criteria: Criteria, altitude_m: float) -> Criteria:
    """Raise `line.hot_c` if `[electrical]` has `hot_curve` or `hot_current_a`. Give the line's highest altitude."""
    settings, name = criteria.electrical, criteria.line.conductor
    if not settings.hot_curve and settings.hot_current_a is None:
        return criteria
    key = "electrical.hot_current_a" if settings.hot_current_a else "electrical.hot_curve"
    conductor = conductor_of(criteria, name)
    if conductor is None or conductor.bundled:
        raise InputError(
            f"{key}: it needs a bare or covered conductor with data under [electrical.conductors.{name}]. "
            "Add them, or set line.hot_c instead.",
            f"{key}: necesita un conductor desnudo o forrado con datos en [electrical.conductors.{name}]. "
            "Agréguelos, o fije line.hot_c.",
        )
    if settings.hot_current_a is None and not settings.loads:
        raise InputError(
            f"{key}: there is no current. Add [[electrical.loads]] or electrical.hot_current_a.",
            f"{key}: no hay corriente. Agregue [[electrical.loads]] o electrical.hot_current_a.",
        )
    current_a = settings.hot_current_a or sum(load.kva for load in settings.loads) / supply_of(criteria).kva_per_a
    hot_c = math.ceil(temperature_c(conductor, current_a, settings.weather, altitude_m))
    if hot_c > _RANGE_C[1]:
        raise InputError(
            f"{key}: {current_a:.0f} A would heat {name} beyond {_RANGE_C[1]:g} °C. Use a larger conductor.",
            f"{key}: {current_a:.0f} A calentarían {name} a más de {_RANGE_C[1]:g} °C. Use un conductor mayor.",
        )
    if hot_c <= (criteria.line.hot_c or _RANGE_C[0]):
        return criteria
    return criteria.changed({"line": {"hot_c": hot_c}}, key)
