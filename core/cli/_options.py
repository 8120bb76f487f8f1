"""The options that `design`, `check` and `route` share, and what they print."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from ..language import LANGUAGES, Text

if TYPE_CHECKING:
    from ..design import Design
    from ..jobs import Surroundings
    from ..standards.criteria import Criteria

_FINDINGS_SHOWN = 12
_RANKED_FINDINGS_SHOWN = 4  # of each kind, for each design of a ranking
_ANSWERS = ("yes", "no", "si", "sí")


def add_criteria_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("criteria (each has a default in the standard)")
    group.add_argument(
        "--standard",
        metavar="NAME",
        help="ceo-34.5 (default), ceo-13.2, ceo-lv, aire-13.2, aire-34.5, retie-115, retie-230, or a TOML file",
    )
    group.add_argument("--criteria", type=Path, metavar="FILE.toml", help="your changes to the standard")
    group.add_argument("--conductor", metavar="NAME", help="such as raven, penguin, partridge or cf-125")
    group.add_argument("--configuration", metavar="NAME", help="such as triangular, horizontal, flag or spacer")
    group.add_argument("--zone", metavar="ZONE", help="wind zone: I, II or III")
    group.add_argument("--terrain", metavar="CATEGORY", help="terrain roughness: A to D")
    group.add_argument("--area", metavar="AREA", help="rural or urban")
    group.add_argument("--soil", metavar="NAME", help="soil class")
    group.add_argument("--pollution", metavar="LEVEL", help="normal or high")
    for name, text in (("--dampers", "string at the higher tensions that dampers allow"), ("--guys", "allow guys")):
        group.add_argument(name, type=str.lower, choices=_ANSWERS, metavar="yes|no", help=text)


def add_surroundings_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("terrain and obstacles (each FILE option may repeat)")
    for name, text in (
        ("--dem", "a raster, a folder of tiles, contours, points, a LAS/LAZ cloud or a station table"),
        ("--survey", "surveyed ground, which overrides the DEM where it exists"),
        ("--obstacles", "points, lines or polygons; CLASS=FILE gives their class"),
        ("--zones", "polygons with a zone, terrain, area, soil or pollution field"),
        ("--surface", "a surface model, to list the trees to clear"),
    ):
        group.add_argument(name, action="append", default=[], metavar="FILE", help=text)
    group.add_argument("--crs", metavar="CRS", help="for files that have none, such as EPSG:9377")
    group.add_argument("--height-unit", choices=("m", "ft", "us-ft"), help="of the terrain's heights")
    group.add_argument("--bridge-voids", type=float, default=0.0, metavar="METRES", help="cross voids up to this long")


def add_output_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--out", type=Path, required=True, metavar="DIR", help="the output folder")
    parser.add_argument(
        "--outputs", choices=("all", "data"), default="all", help="data: only design.gpkg and summary.json"
    )
    parser.add_argument("--language", choices=LANGUAGES, help="of the outputs (default: es) and the messages")


def add_spotting_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--name", default="", metavar="TEXT", help="the project's name")
    parser.add_argument("--method", choices=("optimal", "template"), default="optimal", help="default: optimal")
    parser.add_argument("--step", type=float, metavar="METRES", help="between candidate stations (default: 10 or less)")


def criteria_from(arguments: argparse.Namespace) -> "Criteria":
    from ..choices import chosen_criteria

    return chosen_criteria(arguments.standard, arguments.criteria, vars(arguments).get)


def surroundings_from(arguments: argparse.Namespace) -> "Surroundings":
    from ..errors import InputError
    from ..jobs import Surroundings
    from ..obstacles.reading import parse_obstacle_argument
    from ..terrain.heights import TerrainOptions

    if not arguments.dem and not arguments.survey:
        raise InputError("Give the terrain with --dem FILE.", "Indique el terreno con --dem ARCHIVO.")
    obstacles = [parse_obstacle_argument(text, arguments.crs) for text in arguments.obstacles]
    options = TerrainOptions(arguments.height_unit, arguments.crs, arguments.bridge_voids)
    return Surroundings(arguments.dem, arguments.survey, obstacles, arguments.zones, arguments.surface, options)


def write_and_report(designs: Sequence["Design"], arguments: argparse.Namespace) -> int:
    """Write the designs, print each one's verdict, and return the exit status."""
    from ..jobs import write_designs

    folders = write_designs(designs, arguments.out, outputs=arguments.outputs, language=arguments.language or "es")
    for design, folder in zip(designs, folders, strict=True):
        report(design, folder, arguments.message_language)
        if arguments.outputs == "data" and (folder / "profile.dxf").exists():
            stale = Text(
                f"Warning: the drawings and documents in {folder} are from an earlier design.",
                f"Advertencia: los planos y documentos de {folder} son de un diseño anterior.",
            )
            print(stale(arguments.message_language), file=sys.stderr)
    return 0 if all(design.compliant for design in designs) else 1


def report(design: "Design", folder: Path, language: str) -> None:
    analysis = design.analysis
    labels = {"error": Text("Violation: ", "Incumplimiento: "), "warning": Text("Warning: ", "Advertencia: ")}
    for finding in analysis.findings[:_FINDINGS_SHOWN]:
        print((labels[finding.severity] + finding.message)(language))
    if (more := len(analysis.findings) - _FINDINGS_SHOWN) > 0:
        print(Text(f"… and {more} more in design.gpkg.", f"… y {more} más en design.gpkg.")(language))
    print(verdict(design)(language))
    print(Text("Written to ", "Escrito en ")(language) + str(folder))


def ranked_findings(designs: Sequence["Design"]) -> list[Text]:
    """The violations of each design of a ranking, and the first one's warnings, such as of a layer not understood."""
    from ..export.words import failed_electrical_checks

    lines = []
    for rank, design in enumerate(designs, 1):
        errors = [each.message for each in design.analysis.errors]
        kinds = [(Text("Violation", "Incumplimiento"), errors)]
        if rank == 1:
            kinds.append(
                (Text("Electrical", "Cálculo eléctrico"), [each.message for each in failed_electrical_checks(design)])
            )
            warnings = [each for each in design.analysis.findings if each.severity != "error"]
            warnings.sort(key=lambda each: each.rule != "input")
            kinds.append((Text("Warning", "Advertencia"), [each.message for each in warnings]))
        for label, messages in kinds:
            lines += [
                label + Text(f" in {rank}: ", f" en {rank}: ") + each for each in messages[:_RANKED_FINDINGS_SHOWN]
            ]
            if (more := len(messages) - _RANKED_FINDINGS_SHOWN) > 0:
                lines.append(Text(f"… and {more} more in {rank}.", f"… y {more} más en {rank}."))
    return lines


def verdict(design: "Design") -> Text:
    from ..export.words import headline

    analysis, length_km = design.analysis, f"{design.profile.route.length_m / 1000:.2f} km"
    cost = f"{analysis.cost:,.0f} {design.criteria.line.currency}".replace(",", " ")
    figures = Text(
        f"{length_km}, {len(analysis.supports)} supports costing {cost}",
        f"{length_km.replace('.', ',')}, {len(analysis.supports)} apoyos por {cost}",
    )
    if design.method == "optimal" and design.template_cost:
        figures += " (" + _against_template(100 - 100 * analysis.cost / design.template_cost) + ")"
    return (f"{design.name}: " if design.name else "") + figures + ".\n" + headline(design) + "."


def _against_template(saving_pct: float) -> Text:
    if not round(saving_pct, 1):
        return Text("the same as by template", "igual que con plantilla")
    share = f"{abs(saving_pct):.1f} %"
    than = Text("less", "menos") if saving_pct > 0 else Text("more", "más")
    return Text(f"{share} {than.en} than by template", f"{share.replace('.', ',')} {than.es} que con plantilla")
