"""Really spotting a candidate route, here or in a worker process."""

import time
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ..arrays import Array
from ..comparison import portable
from ..corridor import Corridor
from ..design import bound_under, design_line
from ..errors import InputError
from ..jobs import Surroundings, survey_route
from ..language import Text
from ..layout import Layout
from ..progress import Progress, part
from ..spotting.effort import default_step_m, quick_effort
from ..spotting.spotter import Spotter
from ..standards.criteria import Criteria
from ..terrain.elevation import Terrain
from ..terrain.profile import Obstacle, Profile
from ..terrain.route import Route

_COARSER = 2.0  # than the usual step


@dataclass(frozen=True, eq=False)
class Costing:
    """A quickly spotted route."""

    stations_m: Array  # of the supports
    costs: Array
    cable_cost: float
    errors_m: Array  # the station of each violation


class Site:
    """What every candidate shares."""

    def __init__(self, surroundings: Surroundings, data: Mapping[str, Any], options: Mapping[str, Any]) -> None:
        self.surroundings, self.options = surroundings, options
        self.criteria = Criteria.from_data(data, "criteria")

    @cached_property
    def terrain(self) -> Terrain:
        return self.surroundings.open()

    def sharing_prices(self, zoned: Criteria) -> Criteria:
        """Criteria that differ only in their ranges along the route have the same price tables."""
        object.__setattr__(zoned, "cache", self.criteria.cache)
        return zoned

    def corridor(self, profile: Profile, data: Mapping[str, Any]) -> Corridor:
        return Corridor(profile, self.sharing_prices(Criteria.from_data(data, "criteria")))


def cost_quickly(site: Site, task: tuple[Route, tuple[Obstacle, ...]], progress: Progress) -> Costing | Text:
    """With the obstacles already read, and without the trees, which move no support. Or why it cannot be built."""
    route, obstacles = task
    bare = replace(site.surroundings, obstacles=(), surface=())
    try:
        profile, zoned = survey_route(route, bare, site.criteria, site.terrain, part(progress, 0, 0.3))
    except InputError as error:
        return error.text
    corridor = Corridor(replace(profile, obstacles=obstacles), site.sharing_prices(zoned))
    step_m = _COARSER * default_step_m(corridor)
    spotter = Spotter(corridor, step_m, quick_effort(corridor, step_m))
    analysis = spotter.spot(site.options["method"], progress=part(progress, 0.3, 1)).best.analysis
    return Costing(
        np.array([support.station_m for support in analysis.supports]),
        np.array([support.cost for support in analysis.supports]),
        analysis.total_cost - analysis.cost,
        np.array([error.station_m for error in analysis.errors]),
    )


def design_fully(site: Site, route: Route, progress: Progress) -> tuple[Profile, Mapping[str, Any], dict[str, Any]]:
    """As `design` would, but for the bound: the profile, the tables of its criteria, and the rest of the design."""
    started = time.perf_counter()
    profile, zoned = survey_route(route, site.surroundings, site.criteria, site.terrain, part(progress, 0, 0.2))
    terrain_s = time.perf_counter() - started
    design = design_line(
        profile, site.sharing_prices(zoned), **site.options, bound=False, progress=part(progress, 0.2, 1)
    )
    return profile, zoned.data, portable(replace(design, seconds={"terrain": terrain_s, **design.seconds}))


def prove_bound(
    site: Site, task: tuple[Profile, Mapping[str, Any], Layout, float, float], progress: Progress
) -> tuple[float | None, float]:
    """The lower bound of a compliant design and the seconds that it took. Only those that are offered need it."""
    (profile, data, layout, step_m, cost), started = task, time.perf_counter()
    return bound_under(site.corridor(profile, data), layout, step_m, cost, progress), time.perf_counter() - started
