"""`plantillado route`."""

import argparse
import re
from typing import Any

from ..errors import InputError
from ..language import Text
from ._options import (
    add_criteria_options,
    add_output_options,
    add_spotting_options,
    add_surroundings_options,
    criteria_from,
    ranked_findings,
    surroundings_from,
    verdict,
)
from .compare import one_route
from .design import add_route_options


def register(commands: Any) -> None:
    """Add the subcommand."""
    text = "propose routes between two points, and rank them by their real cost"
    note = "Write points with an equals sign, as --from=-76.6,2.45. Projected coordinates are read in --crs."
    parser = commands.add_parser("route", help=text, description=f"{text.capitalize()}. {note}")
    # Otherwise argparse takes -76.6,2.45 for an option.
    parser._negative_number_matcher = re.compile(r"-\.?\d")
    parser.add_argument("--from", dest="start", metavar="LON,LAT", help="the start point")
    parser.add_argument("--to", dest="end", metavar="LON,LAT", help="the end point")
    parser.add_argument(
        "--via", action="append", default=[], metavar="LON,LAT", help="a waypoint; may repeat, in order"
    )
    parser.add_argument("--alternatives", type=int, default=3, metavar="N", help="how many to propose (default: 3)")
    parser.add_argument("--route", metavar="FILE", help="your own line, to rank beside them; it can give the ends")
    parser.add_argument(
        "--corridor", type=float, metavar="METRES", help="stay this close to --route, or else to the straight line"
    )
    add_output_options(parser)
    add_spotting_options(parser)
    add_route_options(parser)
    add_surroundings_options(parser)
    add_criteria_options(parser)
    parser.set_defaults(run=_run)


def _run(arguments: argparse.Namespace) -> int:
    from ..export.plain_table import table_text
    from ..route_remarks import route_remarks
    from ..routing.propose import propose_routes, ranking_table, write_alternatives
    from .design import route_options_from

    if not arguments.route and not (arguments.start and arguments.end):
        raise InputError(
            "Give both ends with --from=LON,LAT and --to=LON,LAT, or your own line with --route FILE.",
            "Indique los extremos con --from=LON,LAT y --to=LON,LAT, o su propia línea con --route ARCHIVO.",
        )
    start, end = (
        text and _point(option, text) for option, text in (("--from", arguments.start), ("--to", arguments.end))
    )
    waypoints = [_point("--via", text) for text in arguments.via]
    is_projected = any(abs(value) > 360 for point in (start, end, *waypoints) if point for value in point)
    if is_projected and not arguments.crs:
        raise InputError(
            "The points are not in degrees. Give their coordinate system, such as --crs EPSG:9377.",
            "Los puntos no están en grados. Indique su sistema de coordenadas, como --crs EPSG:9377.",
        )
    if arguments.reverse and not arguments.route:
        start, end, waypoints = end, start, waypoints[::-1]
    crs = arguments.crs if is_projected else "EPSG:4326"
    alternatives = propose_routes(
        start or None,
        end or None,
        surroundings_from(arguments),
        criteria_from(arguments),
        waypoints=waypoints,
        crs=crs,
        alternatives=arguments.alternatives,
        own_route=one_route(arguments) if arguments.route else None,
        corridor_m=arguments.corridor,
        start_station_m=route_options_from(arguments).start_station_m,
        method=arguments.method,
        step_m=arguments.step,
        name=arguments.name,
    )
    write_alternatives(alternatives, arguments.out, outputs=arguments.outputs, language=arguments.language or "es")
    language = arguments.message_language
    print(table_text(ranking_table(alternatives, language), language))
    findings = ranked_findings([each.design for each in alternatives])
    for line in (*findings, *route_remarks(alternatives, arguments.alternatives, waypoints, crs)):
        print(line(language))
    print(verdict(alternatives[0].design)(language))
    print(Text("Written to ", "Escrito en ")(language) + str(arguments.out))
    return 0 if all(each.compliant for each in alternatives) else 1


def _point(option: str, text: str) -> tuple[float, float]:
    """Longitude and latitude, or easting and northing. With decimal commas, a semicolon or a space separates them."""
    from ..files.numbers import parse_angle, parse_number

    bare = text.strip(" ()[]")
    for separator in (r"\s*;\s*", r"\s*,\s*", r",\s+", r"\s+"):
        parts = re.split(separator, bare)
        try:
            if len(parts) == 2 and all(re.match(r"\d{4}", each) for each in parts):
                return parse_number(parts[0]), parse_number(parts[1])
            (first, letter), (second, other) = map(parse_angle, parts)
        except ValueError:
            continue
        return (second, first) if letter in ("N", "S") or other in ("E", "W") else (first, second)
    raise InputError(
        f"{option}: «{text[:60]}» is not a point. Write longitude and latitude, as {option}=-76.6,2.45.",
        f"{option}: «{text[:60]}» no es un punto. Escriba longitud y latitud, como {option}=-76.6,2.45.",
    )
