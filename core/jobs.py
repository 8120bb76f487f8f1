"""From users' files to designs and their outputs: the entry points that the command line and QGIS share."""

import re
import time
from collections.abc import Collection, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from .corridor import half_width_m
from .design import Design, check_line, design_line
from .electrical.hot_curve import heated_on
from .errors import InputError
from .files.atomic import staged_folder
from .files.vectors import VectorSource
from .language import Language
from .layout import Support
from .obstacles.reading import ObstacleSource, add_obstacles
from .obstacles.vegetation import canopy_obstacles
from .obstacles.zones import ranges_from_polygons
from .progress import Progress, part, silent
from .spotting.spotter import Method
from .standards.criteria import Criteria
from .terrain.elevation import Terrain, open_terrain
from .terrain.heights import TerrainOptions
from .terrain.profile import Profile
from .terrain.route import Route
from .terrain.route_files import RouteOptions, read_routes
from .terrain.sampling import sample_profile
from .terrain.surroundings import surrounding_ground

_SITE_KEYS = ("zone", "terrain", "area", "soil", "pollution")
_RESERVED_NAMES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)", re.IGNORECASE)  # on Windows


@dataclass(frozen=True)
class Surroundings:
    """The files or layers that describe the land, whatever the route."""

    dems: Sequence[VectorSource] = ()
    surveys: Sequence[VectorSource] = ()  # these override the DEM where they exist
    obstacles: Sequence[ObstacleSource | VectorSource] = ()
    zones: Sequence[VectorSource] = ()  # polygons with a zone, terrain, area, soil or pollution
    surface: Sequence[VectorSource] = ()  # a surface model, for the trees
    terrain: TerrainOptions = field(default_factory=TerrainOptions)

    def open(self) -> Terrain:
        return open_terrain(self.dems, self.surveys, self.terrain)


def survey_route(
    route: Route, surroundings: Surroundings, criteria: Criteria, terrain: Terrain, progress: Progress = silent
) -> tuple[Profile, Criteria]:
    """A route's profile with its obstacles, and the criteria with its zones and its conductor's temperature."""
    profile = sample_profile(route, terrain, part(progress, 0, 0.7), half_width_m(criteria))
    profile = replace(profile, surrounding_ground=surrounding_ground(route, terrain))
    sources = [*surroundings.obstacles, *terrain.coded_points()]
    if sources:
        profile = add_obstacles(profile, sources, criteria.obstacles)
    if surroundings.surface:
        with closing(open_terrain(surroundings.surface, (), surroundings.terrain)) as surface:
            profile = replace(profile, obstacles=(*profile.obstacles, *canopy_obstacles(profile, surface)))
    for source in surroundings.zones:
        ranges = ranges_from_polygons(route, source, _SITE_KEYS, surroundings.terrain.crs)
        # Ranges that the user typed come last, so they hold over the polygons.
        changes = {"ranges": [*ranges, *criteria.data.get("ranges", [])]}
        criteria = criteria.changed(changes, str(getattr(source, "source", source)))
    progress(1.0)
    return profile, heated_on(profile, criteria)


def design_routes(
    routes: VectorSource | Sequence[Route],
    surroundings: Surroundings,
    criteria: Criteria,
    *,
    route_options: RouteOptions | None = None,
    supports: VectorSource | None = None,
    check_only: bool = False,
    method: Method = "optimal",
    step_m: float | None = None,
    name: str = "",
    progress: Progress = silent,
) -> list[Design]:
    """One design for each route. `supports` are kept and the rest spotted or, with `check_only`, just judged."""
    options = route_options or RouteOptions()
    found = list(routes) if isinstance(routes, list | tuple) else read_routes(routes, options)  # type: ignore[arg-type]
    if supports is not None and len(found) > 1:
        names = ", ".join(route.name for route in found)
        raise InputError(
            f"There are several routes ({names}), and the supports can belong to only one. Pick it by name.",
            f"Hay varias rutas ({names}), y los apoyos solo pueden ser de una. Elíjala por su nombre.",
        )
    designs = []
    with closing(surroundings.open()) as terrain:
        for index, route in enumerate(found):
            own, started = part(progress, index / len(found), (index + 1) / len(found)), time.perf_counter()
            profile, zoned = survey_route(route, surroundings, criteria, terrain, part(own, 0, 0.15))
            given: Sequence[Support] = ()
            if supports is not None:
                from .supports_file import read_supports

                warnings = list(profile.warnings)
                given = read_supports(supports, profile, zoned, options.crs, warnings)
                profile = replace(profile, warnings=tuple(warnings))
            terrain_s = time.perf_counter() - started
            title = f"{name} – {route.name}" if name and len(found) > 1 else name
            if check_only:
                design = check_line(profile, zoned, given, name=title)
            else:
                settings: dict[str, Any] = {"method": method, "step_m": step_m, "locked": given, "name": title}
                design = design_line(profile, zoned, **settings, progress=part(own, 0.15, 1))
            designs.append(replace(design, seconds={"terrain": terrain_s, **design.seconds}))
    return designs


def write_designs(
    designs: Sequence[Design],
    folder: str | Path,
    *,
    outputs: str | Collection[str] = "all",
    language: Language = "es",
    progress: Progress = silent,
) -> list[Path]:
    """Write one design into `folder`, or several into a subfolder each, all or nothing. Returns each one's folder."""
    from .export.outputs import write_outputs

    folder = Path(folder)
    names = _folder_names([design.profile.route.name for design in designs]) if len(designs) > 1 else [""]
    with staged_folder(folder) as stage:
        for index, (design, name) in enumerate(zip(designs, names, strict=True)):
            (stage / name).mkdir(exist_ok=True)
            own = part(progress, index / len(designs), (index + 1) / len(designs))
            write_outputs(design, stage / name, outputs, language, own)
    return [folder / name for name in names]


def _folder_names(route_names: Sequence[str]) -> list[str]:
    """Safe on every system, and distinct even where case does not count."""
    names: list[str] = []
    for route_name in route_names:
        stem = re.sub(r"[^\w -]+", "_", route_name)[:60].strip(" _") or "route"
        stem += "_" * bool(_RESERVED_NAMES.fullmatch(stem))
        taken = {name.casefold() for name in names}
        candidates = (stem if count == 1 else f"{stem}-{count}" for count in range(1, len(names) + 2))
        names.append(next(each for each in candidates if each.casefold() not in taken))
    return names
