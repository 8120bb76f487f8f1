"""Designing, checking and exporting a line."""

from dataclasses import replace
from typing import Any

from ..core.language import Text
from ..core.progress import Progress, part
from . import options
from .algorithm import Algorithm, Given, Outcome
from .layer_parameters import KINDS, Features
from .parameters import File, Switch
from .writing import DESIGN_OUTPUTS, WRITING_OPTIONS, write

_FOLDER = Text(
    "The folder gets the saved design (design.gpkg), the profile and plan drawings (DXF), the sheets, the tables and "
    "the report. A line with violations is written too: see «Complies» and the findings layer.",
    "La carpeta recibe el diseño guardado (design.gpkg), los planos de perfil y planta (DXF), las hojas, las tablas y "
    "la memoria. Una línea con incumplimientos también se escribe: vea «Cumple» y la capa de hallazgos.",
)
_SUPPORTS = Features(
    "SUPPORTS",
    Text("Supports to keep in place", "Apoyos que se conservan"),
    Text("A point layer or a table of stations.", "Una capa de puntos o una tabla de abscisas."),
    kinds=(KINDS.TypeVector,),
    advanced=True,
)
SAVED_DESIGN = File("DESIGN", Text("Saved design (design.gpkg)", "Diseño guardado (design.gpkg)"), suffixes=("gpkg",))
_DISCARD_EDITS = Switch(
    "DISCARD_EDITS",
    Text("Ignore edits made by hand to its supports layer", "Ignorar los cambios hechos a mano en su capa de apoyos"),
    advanced=True,
)


class DesignLine(Algorithm):
    ID = "design"
    TITLE = Text("Design a line", "Diseñar una línea")
    HELP = (
        Text(
            "Places and sizes the supports along a route at the least cost, and then checks the line against the "
            "standard. Only the route and the terrain are needed; each route in the layer gets a subfolder.",
            "Ubica y dimensiona los apoyos de una ruta al mínimo costo, y luego verifica la línea con la norma. Solo "
            "hacen falta la ruta y el terreno; si la capa tiene varias rutas, cada una recibe una subcarpeta.",
        ),
        _FOLDER,
    )
    PARAMETERS = (
        options.ROUTE,
        *options.LINE_OPTIONS,
        _SUPPORTS,
        *options.ROUTE_OPTIONS,
        *options.SEARCH_OPTIONS,
        options.NAME,
        *WRITING_OPTIONS,
    )
    OUTPUTS = DESIGN_OUTPUTS

    def work(self, given: Given, progress: Progress) -> Outcome:
        return _design(given, progress, method=given["METHOD"], step_m=given["STEP"])


class CheckLine(Algorithm):
    ID = "check"
    TITLE = Text("Check a line", "Verificar una línea")
    HELP = (
        Text(
            "Reports every violation of supports that someone else placed. No support is moved. What their fields do "
            "not state is sized, and the verdict then holds only if they are built that way.",
            "Informa todos los incumplimientos de apoyos ya ubicados. Ningún apoyo se mueve. Lo que sus campos no "
            "indiquen se dimensiona, y el dictamen vale entonces solo si se construyen así.",
        ),
        _FOLDER,
    )
    PARAMETERS = (
        options.ROUTE,
        replace(_SUPPORTS, label=Text("Supports", "Apoyos"), required=True, advanced=False),
        *options.LINE_OPTIONS,
        *options.ROUTE_OPTIONS,
        options.NAME,
        *WRITING_OPTIONS,
    )
    OUTPUTS = DESIGN_OUTPUTS

    def work(self, given: Given, progress: Progress) -> Outcome:
        return _design(given, progress, check_only=True)


class ExportDesign(Algorithm):
    ID = "export"
    TITLE = Text("Export a design (DXF and documents)", "Exportar un diseño (DXF y documentos)")
    HELP = (
        Text(
            "Checks a saved design again and writes its outputs, without the DEM. A criteria file changes the "
            "criteria that were saved with it; no support is moved.",
            "Verifica de nuevo un diseño guardado y escribe sus resultados, sin el MDE. Un archivo de criterios "
            "cambia los criterios guardados con él; ningún apoyo se mueve.",
        ),
        _FOLDER,
    )
    PARAMETERS = (replace(SAVED_DESIGN, required=True), options.CRITERIA, _DISCARD_EDITS, *WRITING_OPTIONS)
    OUTPUTS = DESIGN_OUTPUTS

    def work(self, given: Given, progress: Progress) -> Outcome:
        from ..core.editing import rejudge
        from ..core.standards.loader import read_changes
        from ..core.storage import load_design

        design = load_design(given["DESIGN"], discard_edits=given["DISCARD_EDITS"])
        if file := given["CRITERIA"]:
            changes = read_changes(file)
            design = rejudge(design, design.profile, design.criteria.changed(changes, str(file)))
        return write([design], given, progress)


class DesignExample(Algorithm):
    ID = "demo"
    TITLE = Text("Design the example line", "Diseñar la línea de ejemplo")
    HELP = (
        Text(
            "Designs the 34.5 kV line that comes with Plantillado, over real terrain. It needs no data of yours.",
            "Diseña la línea de 34,5 kV que trae Plantillado, sobre terreno real. No necesita datos suyos.",
        ),
        _FOLDER,
    )
    PARAMETERS = WRITING_OPTIONS
    OUTPUTS = DESIGN_OUTPUTS

    def work(self, given: Given, progress: Progress) -> Outcome:
        from ..core.demo import design_demo

        return write([design_demo(part(progress, 0, 0.5))], given, part(progress, 0.5, 1))


def _design(given: Given, progress: Progress, **settings: Any) -> Outcome:
    from ..core.jobs import design_routes

    share = 0.95 if given["OUTPUTS"] == "data" else 0.5
    designs = design_routes(
        given["ROUTE"],
        options.surroundings_from(given),
        options.criteria_from(given),
        route_options=options.route_options_from(given),
        supports=given["SUPPORTS"],
        name=given["NAME"] or "",
        progress=part(progress, 0, share),
        **settings,
    )
    return write(designs, given, part(progress, share, 1))
