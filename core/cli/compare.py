"""`plantillado compare`."""

import argparse
from pathlib import Path
from typing import Any

from ..language import LANGUAGES, Text
from ._options import (
    add_criteria_options,
    add_spotting_options,
    add_surroundings_options,
    criteria_from,
    ranked_findings,
    surroundings_from,
)
from .design import add_route_options, route_options_from


def register(commands: Any) -> None:
    """Add the subcommand."""
    text = "rank conductors, with dampers and without, by the total cost of one route"
    narrowing = "--conductor or --dampers fixes that choice and compares the other."
    parser = commands.add_parser("compare", help=text, description=f"{text.capitalize()}. {narrowing}")
    parser.add_argument("--route", required=True, metavar="FILE", help="a line layer, KML, GPX, DXF or vertex table")
    parser.add_argument("--conductors", metavar="A,B,...", help="those to compare (default: all of the standard's)")
    parser.add_argument("--out", type=Path, required=True, metavar="DIR", help="the folder for comparison.csv")
    parser.add_argument("--language", choices=LANGUAGES, help="of the table (default: es) and the messages")
    add_spotting_options(parser)
    add_route_options(parser)
    add_surroundings_options(parser)
    add_criteria_options(parser)
    parser.set_defaults(run=_run)


def _run(arguments: argparse.Namespace) -> int:
    from ..comparison import (
        compare_variants,
        comparison_remarks,
        comparison_table,
        conductor_names,
        survey_for_variants,
        write_comparison,
    )
    from ..export.plain_table import table_text
    from ..export.words import headline

    names = conductor_names(arguments.conductor) + conductor_names(arguments.conductors)
    # Each variant sets its own dampers, and the default conductor may not take them.
    criteria = criteria_from(argparse.Namespace(**vars(arguments) | {"dampers": "no"}))
    surroundings, route = surroundings_from(arguments), one_route(arguments)
    profile, criteria = survey_for_variants(route, surroundings, criteria)
    designs = compare_variants(
        profile,
        criteria,
        names or None,
        (False, True) if arguments.dampers is None else (arguments.dampers != "no",),
        method=arguments.method,
        step_m=arguments.step,
        name=arguments.name,
    )
    path, language = write_comparison(designs, arguments.out, arguments.language or "es"), arguments.message_language
    print(table_text(comparison_table(designs, language), language))
    for line in (*ranked_findings(designs[:1]), *comparison_remarks(designs, names)):
        print(line(language))
    print(Text("First: ", "Primera: ")(language) + headline(designs[0])(language) + ".")
    print(Text("Written to ", "Escrito en ")(language) + str(path))
    return 0 if designs[0].compliant else 1


def one_route(arguments: argparse.Namespace) -> Any:
    """The route of `--route`, which must hold or name only one."""
    from ..choices import only_route

    return only_route(arguments.route, route_options_from(arguments), "--route-name")
