"""What a ranking of routes does not say, for the command line, Processing and the dock alike."""

from collections.abc import Sequence
from typing import Any

import shapely

from .files.crs import WGS84, parse_crs, transform
from .language import Text
from .routing.alternatives import Alternative

_AT_WAYPOINT_M = 10.0


def route_remarks(
    alternatives: Sequence[Alternative], wanted: int, waypoints: Sequence[Sequence[float]] = (), crs: Any = WGS84
) -> list[Text]:
    """`wanted`, `waypoints` and `crs` are those that `propose_routes` was given."""
    remarks = []
    for route in (each.design.profile.route for each in alternatives if each.origin == "own"):
        for number, (x, y) in enumerate(waypoints, 1):
            point = shapely.Point(transform(x, y, parse_crs(crs).to_wkt(), route.crs_wkt))
            if (away_m := shapely.LineString(route.xy_m).distance(point)) > _AT_WAYPOINT_M:
                remarks.append(
                    Text(
                        f"Your route misses waypoint {number} by {away_m:.0f} m, so its cost does not compare.",
                        f"Su ruta pasa a {away_m:.0f} m del punto de paso {number}, y su costo no es comparable.",
                    )
                )
    if (found := sum(each.origin != "own" for each in alternatives)) < wanted:
        remarks.append(
            Text(
                f"Only {found} of {wanted} clearly different routes were found. For more, lower "
                "routing.separation_pct or leave more room.",
                f"Solo se hallaron {found} de {wanted} rutas claramente distintas. Si desea más, reduzca "
                "routing.separation_pct o deje más espacio.",
            )
        )
    return remarks
