"""`plantillado design`, `check`, `export` and `demo`."""

import argparse
from pathlib import Path
from typing import Any

from ._options import (
    add_criteria_options,
    add_output_options,
    add_spotting_options,
    add_surroundings_options,
    criteria_from,
    surroundings_from,
    write_and_report,
)


def register(commands: Any) -> None:
    """Add the subcommands."""
    demo = commands.add_parser("demo", help="design the example line on real terrain")
    add_output_options(demo)
    demo.set_defaults(run=_run_demo)

    for name, text, supports in (
        ("design", "spot and size a line along a route", "supports to keep where they are; the rest are spotted"),
        ("check", "report every violation of supports placed by someone else", "a point layer or a table of supports"),
    ):
        parser = commands.add_parser(name, help=text, description=text.capitalize() + ".")
        parser.add_argument(
            "--route", required=True, metavar="FILE", help="a line layer, KML, GPX, DXF or vertex table"
        )
        parser.add_argument("--supports", required=name == "check", metavar="FILE", help=supports)
        add_output_options(parser)
        add_spotting_options(parser)
        add_route_options(parser)
        add_surroundings_options(parser)
        add_criteria_options(parser)
        parser.set_defaults(run=_run_design, check_only=name == "check")

    export = commands.add_parser("export", help="check a saved design again and write its outputs, without the DEM")
    export.add_argument("file", type=Path, metavar="design.gpkg")
    export.add_argument("--criteria", type=Path, metavar="FILE.toml", help="changes to the criteria saved with it")
    export.add_argument("--discard-edits", action="store_true", help="ignore edits made by hand to its supports layer")
    add_output_options(export)
    export.set_defaults(run=_run_export)


def add_route_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("route")
    group.add_argument("--route-name", metavar="NAME", help="design only this one of several named routes")
    group.add_argument("--reverse", action="store_true", help="run the stations from the other end")
    group.add_argument("--start-station", default="0", metavar="STATION", help="of the first vertex, such as K1+250")
    group.add_argument(
        "--simplify", type=float, metavar="METRES", help="tolerance for GPS tracks and curves (default: 5)"
    )


def route_options_from(arguments: argparse.Namespace) -> Any:
    from ..choices import chosen_route_options

    typed = arguments.start_station, arguments.simplify, arguments.route_name
    return chosen_route_options(arguments.crs, arguments.reverse, *typed, "--start-station")


def _run_design(arguments: argparse.Namespace) -> int:
    from ..jobs import design_routes

    designs = design_routes(
        arguments.route,
        surroundings_from(arguments),
        criteria_from(arguments),
        route_options=route_options_from(arguments),
        supports=arguments.supports,
        check_only=arguments.check_only,
        method=arguments.method,
        step_m=arguments.step,
        name=arguments.name,
    )
    return write_and_report(designs, arguments)


def _run_demo(arguments: argparse.Namespace) -> int:
    from ..demo import design_demo

    return write_and_report([design_demo()], arguments)


def _run_export(arguments: argparse.Namespace) -> int:
    from ..editing import rejudge
    from ..standards.loader import read_changes
    from ..storage import load_design

    design = load_design(arguments.file, discard_edits=arguments.discard_edits)
    if arguments.criteria:
        changes = read_changes(arguments.criteria)
        design = rejudge(design, design.profile, design.criteria.changed(changes, str(arguments.criteria)))
    return write_and_report([design], arguments)
