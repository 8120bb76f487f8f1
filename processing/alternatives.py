"""Alternatives ranked by their real cost: other conductors on one route, and other routes."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from qgis.core import (
    QgsProcessingOutputFile,
    QgsProcessingOutputNumber,
    QgsProcessingOutputString,
    QgsProcessingOutputVectorLayer,
)

from ..core.errors import InputError
from ..core.language import Text
from ..core.progress import Progress, part
from . import options
from .algorithm import Algorithm, Given, Outcome, Output
from .layer_parameters import KINDS, Features
from .parameters import Number, Parameter, Point
from .writing import COMPLIANT, DESIGN_OUTPUTS, WRITING_OPTIONS, outcome_of

_TABLE = Output("TABLE", Text("Ranking (CSV)", "Clasificación (CSV)"), QgsProcessingOutputFile)
_COMPARED = {
    "CONDUCTOR": Parameter(
        "CONDUCTORS",
        Text("Conductors to compare (raven, penguin…)", "Conductores que se comparan (raven, penguin…)"),
        Text("With commas. Blank is all of the standard's.", "Con comas. En blanco son todos los de la norma."),
    ),
    "DAMPERS": replace(options.DAMPERS, help=Text("Blank compares both.", "En blanco se comparan ambos casos.")),
}


class CompareVariants(Algorithm):
    ID = "compare"
    TITLE = Text("Compare conductors and dampers", "Comparar conductores y amortiguadores")
    HELP = (
        Text(
            "Spots one route with each conductor, with dampers and without, and ranks the results by total cost. The "
            "cheapest that complies is returned, so that a model can go on to design it.",
            "Plantilla una ruta con cada conductor, con y sin amortiguadores, y ordena los resultados por costo "
            "total. Devuelve el más barato que cumple, para que un modelo pueda diseñarlo a continuación.",
        ),
    )
    PARAMETERS = (
        options.ROUTE,
        *(_COMPARED.get(each.name, each) for each in options.LINE_OPTIONS),
        *options.ROUTE_OPTIONS,
        *options.SEARCH_OPTIONS,
        options.LANGUAGE,
        options.OUTPUT,
    )
    OUTPUTS = (
        COMPLIANT,
        Output("BEST_CONDUCTOR", Text("Best conductor", "Mejor conductor"), QgsProcessingOutputString),
        Output(
            "BEST_DAMPERS", Text("With dampers (yes, no)", "Con amortiguadores (yes, no)"), QgsProcessingOutputString
        ),
        Output("TOTAL_COST", Text("Its cost with the cables", "Su costo con los cables"), QgsProcessingOutputNumber),
        _TABLE,
    )

    def work(self, given: Given, progress: Progress) -> Outcome:
        from ..core.cli._options import ranked_findings
        from ..core.comparison import (
            compare_variants,
            comparison_remarks,
            comparison_table,
            conductor_names,
            survey_for_variants,
            write_comparison,
        )
        from ..core.export.words import all_hold, headline

        # Each variant sets its own dampers, and the default conductor may not take them.
        criteria, surroundings = options.criteria_from(given | {"DAMPERS": "no"}), options.surroundings_from(given)
        route = options.one_route(given)
        profile, criteria = survey_for_variants(route, surroundings, criteria, part(progress, 0, 0.05))
        names = conductor_names(given["CONDUCTORS"])
        dampers = (False, True) if given["DAMPERS"] is None else (given["DAMPERS"] == "yes",)
        search = {"method": given["METHOD"], "step_m": given["STEP"]}
        designs = compare_variants(profile, criteria, names or None, dampers, part(progress, 0.05, 1), **search)
        best = designs[0]
        results = {
            "OUTPUT": given["OUTPUT"],
            "COMPLIANT": best.compliant,
            "BEST_CONDUCTOR": best.criteria.line.conductor,
            "BEST_DAMPERS": "yes" if best.criteria.line.dampers else "no",
            "TOTAL_COST": float(best.analysis.total_cost),
            "TABLE": write_comparison(designs, given["OUTPUT"], given["LANGUAGE"]),
        }
        outcome = Outcome(results, comparison_remarks(designs, names), ranked_findings([best]))
        outcome.table = _as_text(lambda language: comparison_table(designs, language))
        (outcome.notes if all_hold(best) else outcome.violations).append(Text("First: ", "Primera: ") + headline(best))
        return outcome


class ProposeRoutes(Algorithm):
    ID = "route"
    TITLE = Text("Propose routes", "Proponer rutas")
    HELP = (
        Text(
            "Proposes clearly different routes between two points, around obstacles and steep ground, spots each one "
            "and ranks them by their real cost. Your own route can be ranked beside them, and can give the ends.",
            "Propone rutas claramente distintas entre dos puntos, evitando obstáculos y laderas fuertes, plantilla "
            "cada una y las ordena por su costo real. Su propia ruta puede compararse con ellas y dar los extremos.",
        ),
        Text(
            "Each alternative gets a subfolder: 1, 2…, the best first. The results are those of the first.",
            "Cada alternativa recibe una subcarpeta: 1, 2…, la mejor primero. Los resultados son los de la primera.",
        ),
    )
    PARAMETERS = (
        Point("FROM", Text("Start point", "Punto inicial")),
        Point("TO", Text("End point", "Punto final")),
        Features("VIA", Text("Waypoints, in order", "Puntos de paso, en orden"), kinds=(KINDS.TypeVectorPoint,)),
        replace(options.ROUTE, label=Text("Your own route", "Su propia ruta"), required=False),
        Number(
            "CORRIDOR",
            Text("Corridor half-width (m)", "Semiancho del corredor (m)"),
            Text("Around your route, or else the straight line.", "Alrededor de su ruta, o si no de la línea recta."),
            low=10,
            high=10_000,
        ),
        Number("ALTERNATIVES", Text("Alternatives", "Alternativas"), low=1, high=8, decimals=0, default=3),
        *options.LINE_OPTIONS,
        *options.ROUTE_OPTIONS,
        *options.SEARCH_OPTIONS,
        options.NAME,
        *WRITING_OPTIONS,
    )
    OUTPUTS = (*DESIGN_OUTPUTS, _TABLE, Output("ROUTES_LAYER", Text("Routes", "Rutas"), QgsProcessingOutputVectorLayer))

    def work(self, given: Given, progress: Progress) -> Outcome:
        from ..core.route_remarks import route_remarks
        from ..core.routing.output import MAP_FILE, TABLE_FILE
        from ..core.routing.propose import propose_routes, ranking_table, write_alternatives

        stops = [given["FROM"], *_waypoints(given), given["TO"]]
        if not given["ROUTE"] and None in stops:
            raise InputError("Give both end points, or your own route.", "Indique los dos extremos, o su propia ruta.")
        start, *waypoints, end = stops[::-1] if given["REVERSE"] and not given["ROUTE"] else stops
        found = propose_routes(
            start,
            end,
            options.surroundings_from(given),
            options.criteria_from(given),
            waypoints=waypoints,
            alternatives=given["ALTERNATIVES"],
            own_route=options.one_route(given) if given["ROUTE"] else None,
            corridor_m=given["CORRIDOR"],
            start_station_m=options.route_options_from(given).start_station_m,
            method=given["METHOD"],
            step_m=given["STEP"],
            name=given["NAME"] or "",
            progress=part(progress, 0, 0.7),
        )
        settings = {"outputs": given["OUTPUTS"], "language": given["LANGUAGE"], "progress": part(progress, 0.7, 1)}
        folders = write_alternatives(found, given["OUTPUT"], **settings)
        outcome = outcome_of([each.design for each in found], folders, given, alternatives=True)
        outcome.results |= {"TABLE": given["OUTPUT"] / TABLE_FILE, "ROUTES_LAYER": given["OUTPUT"] / MAP_FILE}
        outcome.table = _as_text(lambda language: ranking_table(found, language))
        outcome.warnings += route_remarks(found, given["ALTERNATIVES"], waypoints)
        return outcome


def _waypoints(given: Given) -> list[tuple[float, float]]:
    import shapely

    from ..core.files.crs import WGS84, transform
    from ..core.files.points import read_points

    if given["VIA"] is None:
        return []
    layer = read_points(given["VIA"], given["CRS"])
    x, y = shapely.get_coordinates(layer.geometries).T
    return list(zip(*transform(x, y, str(layer.crs_wkt), WGS84), strict=True))


def _as_text(table_in: Callable[[str], Any]) -> Text:
    from ..core.export.plain_table import table_text

    return Text(table_text(table_in("en"), "en"), table_text(table_in("es"), "es"))
