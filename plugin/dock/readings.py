"""What the dock says about a design, a support or a station."""

import numpy as np

from ...core import editing
from ...core.checks.analysis import Finding
from ...core.checks.supports import OBLIGATORY_WITHIN_M
from ...core.design import Design
from ...core.export.words import failed_electrical_checks
from ...core.standards.changes import changed_rules
from ...core.stations import format_station
from ..locale import language, tr
from .look import metres, number, percent, t


def station(station_m: float, decimals: int = 0) -> str:
    text = format_station(station_m, decimals)
    return text.replace(".", ",") if language() == "es" else text


def verdict(design: Design) -> str:
    errors = len(design.analysis.errors)
    if errors:
        return t(f"Does not comply ({errors})", f"No cumple ({errors})")
    text = t("Complies", "Cumple")
    if failed := len(failed_electrical_checks(design)):
        text = t(f"Electrical checks fail ({failed})", f"No cumple en lo eléctrico ({failed})")
    return text + t(" with changed rules", " con reglas cambiadas") * bool(changed_rules(design.criteria))


def findings_of(design: Design) -> list[Finding]:
    """With the electrical checks that fail, after the violations. They are of the whole line, so stand at its start."""
    start_m, errors = design.profile.route.start_m, design.analysis.errors
    electrical = [
        Finding("error", each.rule, start_m, each.limit, each.actual, each.clause, each.message)
        for each in failed_electrical_checks(design)
    ]
    return [*errors, *electrical, *(each for each in design.analysis.findings if each.severity != "error")]


def saving(design: Design) -> float | None:
    """The share of the template method's supports' cost that this design saves."""
    return 1 - design.cost / design.template_cost if design.template_cost else None


def trial_reading(trial: editing.Trial) -> str:
    row = trial.index - trial.first
    support = trial.part.supports[row]
    margin_m = min(span.clearance_margin_m for span in trial.part.spans[max(row - 1, 0) : row + 1])
    parts = (
        station(support.station_m, 1),
        f"{t('clearance margin', 'holgura')} {metres(margin_m, 2)}",
        f"{t('weight span', 'vano peso')} {metres(support.weight_span_cold_m)}",
        f"{t('utilisation', 'utilización')} {percent(support.utilisation)}",
    )
    return " · ".join(parts)


def station_reading(design: Design, station_m: float) -> str:
    ground_m = float(design.profile.ground_at(station_m))
    height_m = float(design.analysis.rigging.hot_curve_m(np.array([station_m]))[0]) - ground_m
    return t(
        f"{station(station_m)} · ground {metres(ground_m, 1)} · hot conductor {metres(height_m, 2)} above it",
        f"{station(station_m)} · terreno {metres(ground_m, 1)} · conductor en caliente a {metres(height_m, 2)}",
    )


def findings_at(design: Design, index: int) -> list[Finding]:
    """Of a support and its two spans."""
    return [each for each in design.analysis.findings if each.support == index or each.span in (index - 1, index)]


def reasons(design: Design, index: int) -> list[str]:
    """Why a support is there: what pins it, or else what the checker finds without it."""
    result, corridor = design.analysis.supports[index], design.corridor
    vertex, found = editing.vertex_of(design, index), []
    if result.support.existing:
        found.append(t("It was given as an existing support.", "Se indicó como apoyo existente."))
    elif result.support.locked:
        found.append(t("You locked it here.", "Usted lo bloqueó aquí."))
    if vertex in (0, len(corridor.route.xy_m) - 1):
        found.append(t("It ends the line.", "Es un extremo de la línea."))
    elif vertex is not None:
        turn = number(abs(result.deflection_deg), 1)
        found.append(t(f"The route turns {turn}° here.", f"El trazado gira aquí {turn}°."))
    for at_m, cause in corridor.constraints.obligatory:
        if abs(at_m - result.station_m) <= OBLIGATORY_WITHIN_M:
            found.append(t(f"Required by: {cause.subject.en}.", f"Lo exige: {cause.subject.es}."))
    if vertex is None and 0 < index < len(design.layout) - 1:
        found.append(_without(design, index))
    if result.function == "anchor":
        spacing = metres(result.place.climate.area.anchor_spacing_m)
        found.append(t(f"An anchor is needed every {spacing}.", f"Se exige un anclaje cada {spacing}."))
    elif result.function == "strain" and result.weight_span_cold_m < 0:
        found.append(t("The cold cable pulls it up, so it is a strain.", "El cable en frío lo levanta: es retención."))
    return found


def _without(design: Design, index: int) -> str:
    trial = editing.try_delete(design, index)
    span = trial.part.spans[trial.index - trial.first]
    length, lack = metres(span.length_m), metres(-span.clearance_margin_m, 1)
    if span.clearance_margin_m < 0:
        return t(
            f"Without it, a span of {length} would lack {lack} of clearance.",
            f"Sin él, a un vano de {length} le faltarían {lack} de distancia de seguridad.",
        )
    known = {(each.rule, each.station_m) for each in design.analysis.errors}
    for finding in (each for each in trial.part.errors if (each.rule, each.station_m) not in known):
        return t("Without it: ", "Sin él: ") + tr(finding.message)
    return t(
        f"A span of {length} would clear without it. Delete it to see the verdict and the cost.",
        f"Sin él, un vano de {length} guardaría la distancia. Elimínelo para ver el resultado y el costo.",
    )
