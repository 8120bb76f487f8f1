"""Writing designs to a folder, and what an algorithm then returns and says."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from qgis.core import (
    QgsProcessingOutputBoolean,
    QgsProcessingOutputFile,
    QgsProcessingOutputNumber,
    QgsProcessingOutputVectorLayer,
)

from ..core.language import Text, as_text
from ..core.progress import Progress
from .algorithm import Given, Outcome, Output
from .options import LANGUAGE, OUTPUT
from .parameters import Choice, Switch

if TYPE_CHECKING:
    from ..core.design import Design

_FINDINGS_SHOWN = 20
WRITING_OPTIONS = (
    Choice(
        "OUTPUTS",
        Text("Files to write", "Archivos que se escriben"),
        options={
            "all": Text("Drawings, tables, report and data", "Planos, tablas, memoria y datos"),
            "data": Text("Only design.gpkg and summary.json", "Solo design.gpkg y summary.json"),
        },
        default="all",
    ),
    LANGUAGE,
    Switch("LOAD", Text("Add the design's layers to the map", "Añadir al mapa las capas del diseño"), default=True),
    OUTPUT,
)
COMPLIANT = Output("COMPLIANT", Text("Complies", "Cumple"), QgsProcessingOutputBoolean)
DESIGN_OUTPUTS = (
    COMPLIANT,
    Output("COST", Text("Cost of the supports", "Costo de los apoyos"), QgsProcessingOutputNumber),
    Output("LENGTH_M", Text("Length (m)", "Longitud (m)"), QgsProcessingOutputNumber),
    Output("SUPPORT_COUNT", Text("Number of supports", "Número de apoyos"), QgsProcessingOutputNumber),
    Output("DESIGN", Text("Saved design", "Diseño guardado"), QgsProcessingOutputFile),
    Output("SUPPORTS_LAYER", Text("Supports", "Apoyos"), QgsProcessingOutputVectorLayer),
    Output("SPANS_LAYER", Text("Spans", "Vanos"), QgsProcessingOutputVectorLayer),
    Output("FINDINGS_LAYER", Text("Findings", "Hallazgos"), QgsProcessingOutputVectorLayer),
)


def write(designs: Sequence["Design"], given: Given, progress: Progress) -> Outcome:
    from ..core.jobs import write_designs

    settings = {"outputs": given["OUTPUTS"], "language": given["LANGUAGE"], "progress": progress}
    return outcome_of(designs, write_designs(designs, given["OUTPUT"], **settings), given)


def outcome_of(
    designs: Sequence["Design"], folders: Sequence[Path], given: Given, *, alternatives: bool = False
) -> Outcome:
    """The files are the first design's. The figures are of all the designs or, of alternatives, the first's."""
    counted, saved = designs[:1] if alternatives else designs, folders[0] / "design.gpkg"
    outcome = Outcome(
        {
            "OUTPUT": given["OUTPUT"],
            "COMPLIANT": all(design.compliant for design in counted),
            "COST": float(sum(design.cost for design in counted)),
            "LENGTH_M": float(sum(design.profile.route.length_m for design in counted)),
            "SUPPORT_COUNT": sum(len(design.layout) for design in counted),
            "DESIGN": saved,
            **{f"{name.upper()}_LAYER": f"{saved}|layername={name}" for name in ("supports", "spans", "findings")},
        }
    )
    for design, folder in zip(designs, folders, strict=True):
        _report(design, folder, given, outcome, f"{design.name}: " if len(designs) > 1 else "")
        outcome.designs[folder / "design.gpkg"] = design.name or "Plantillado"
    return outcome


def _report(design: "Design", folder: Path, given: Given, outcome: Outcome, whose: str) -> None:
    from ..core.cli._options import verdict

    findings = design.analysis.findings
    for finding in findings[:_FINDINGS_SHOWN]:
        (outcome.violations if finding.severity == "error" else outcome.warnings).append(whose + finding.message)
    if (more := len(findings) - _FINDINGS_SHOWN) > 0:
        outcome.warnings.append(
            Text(f"{more} more findings are in design.gpkg.", f"Hay {more} hallazgos más en design.gpkg.")
        )
    summary = json.loads((folder / "summary.json").read_text(encoding="utf-8"))
    outcome.warnings += map(as_text, summary["messages"])
    if given["OUTPUTS"] == "data" and (folder / "profile.dxf").exists():
        outcome.warnings.append(
            Text(
                f"The drawings and documents in {folder} are from an earlier design.",
                f"Los planos y documentos de {folder} son de un diseño anterior.",
            )
        )
    (outcome.notes if design.compliant else outcome.violations).append(verdict(design))
    outcome.notes.append(Text("Written to ", "Escrito en ") + str(folder))
