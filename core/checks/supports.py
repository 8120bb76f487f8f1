"""The rules on where a support stands and what it may be there."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely

from ..cables.wires import ROLE_NAMES
from ..language import Text
from ..stations import format_station
from ..structures.fitness import ANGLE_TOLERANCE_DEG, deflection_limit_deg, guy_deflections_deg, short_gaps
from ..structures.shapes import spacing_limit_deg
from ..terrain.route import AT_VERTEX_M
from .analysis import Finding, SupportResult, support_label
from .rigging import Rigging
from .strength import Strength

OBLIGATORY_WITHIN_M = 0.5
# In plan, between neighbouring structures: about two dead-end strings. No standard gives one.
LEAST_GAP_M = 1.5
_CROWDED_SPAN_M = 30.0  # no two structures are wide enough to meet over a longer span


def _error(result: SupportResult, row: int, rule: str, clause: str, en: str, es: str, *values: float | None) -> Finding:
    required, actual = values or (None, None)
    return Finding("error", rule, result.station_m, required, actual, clause, support_label(result) + Text(en, es), row)


def assembly_findings(rigging: Rigging, supports: Sequence[SupportResult]) -> Iterator[Finding]:
    """Function, deflection, spacing on the structure and the choice of guys."""
    criteria, route = rigging.corridor.criteria, rigging.corridor.route
    clause = criteria.strength.function_clause
    spacing_deg = {head: spacing_limit_deg(criteria, head) for head in {shape.head for shape in rigging.shapes}}
    stock = criteria.stock
    for row, result in enumerate(supports):
        structure, turn_deg = result.support.structure, abs(result.deflection_deg)
        at_end = min(result.station_m - route.start_m, route.end_m - result.station_m) <= AT_VERTEX_M
        if at_end != (result.function == "terminal"):
            en = "each end of the line needs a terminal assembly, and no other support may have one."
            es = "cada extremo de la línea necesita un armado terminal, y ningún otro apoyo puede llevarlo."
            yield _error(result, row, "terminal", clause, en, es)
        limit_deg = deflection_limit_deg(criteria, structure.assembly)
        if turn_deg > limit_deg + ANGLE_TOLERANCE_DEG:
            en = (
                f"the line turns {turn_deg:.1f}°, and {result.code} takes {limit_deg:g}°. "
                "Use an assembly for greater angles, or split the turn between two vertices."
            )
            es = (
                f"la línea gira {turn_deg:.1f}°, y {result.code} admite {limit_deg:g}°. "
                "Use un armado para ángulos mayores, o reparta el giro entre dos vértices."
            )
            yield _error(result, row, "deflection", clause, en, es, limit_deg, turn_deg)
        if turn_deg > spacing_deg[result.shape.head] + ANGLE_TOLERANCE_DEG:
            en = f"the phases of {result.code} are too close together at a turn of {turn_deg:.1f}°. Use a wider head."
            es = (
                f"las fases de {result.code} quedan muy juntas con un giro de {turn_deg:.1f}°. Use un armado más ancho."
            )
            limits = max(spacing_deg[result.shape.head], 0.0), turn_deg
            yield _error(result, row, "structure-spacing", criteria.clearances.same_structure_clause, en, es, *limits)
        for gap in short_gaps(criteria, structure):
            other = Text("pole", "poste") if gap.role == "phase" else ROLE_NAMES[gap.role]
            actual, required = f"{gap.actual_m:.2f} m", f"{gap.required_m:.2f} m"
            en = f"a phase is {actual} from the {other.en} and needs {required}. Use another pole or assembly."
            es = f"una fase queda a {actual} del {other.es} y necesita {required}. Use otro poste u otro armado."
            cited = criteria.clearances.same_structure_clause
            yield _error(result, row, "structure-gap", cited, en, es, gap.required_m, gap.actual_m)
        allowed_deg = guy_deflections_deg(criteria, structure, result.place.climate.area_name)
        if allowed_deg is None or not allowed_deg[0] <= turn_deg <= allowed_deg[1] + ANGLE_TOLERANCE_DEG:
            en = f"the criteria do not allow {structure.guy_layout} guys on {result.code} here."
            es = f"los criterios no permiten aquí retenidas {structure.guy_layout} en {result.code}."
            yield _error(result, row, "guy-layout", criteria.guying.clause, en, es)
        if not criteria.assemblies[structure.assembly].takes(structure.pole):
            en = f"{result.code} does not go on {structure.pole}. Choose one of its own bodies."
            es = f"{result.code} no va sobre {structure.pole}. Elija uno de sus propios cuerpos."
            yield _error(result, row, "body", criteria.strength.clause, en, es)
        if structure.pole not in stock:
            message = support_label(result) + Text(
                f"the pole {structure.pole} is not among those in stock.",
                f"el poste {structure.pole} no está entre los disponibles.",
            )
            yield Finding("warning", "stock", result.station_m, None, None, "", message, row)


def guessed_findings(supports: Sequence[SupportResult]) -> Iterator[Finding]:
    """Supports placed by someone else comply only as they were sized, where their data did not say what they are."""
    guessed = [each for each in supports if each.support.existing and not each.support.kept.is_complete]
    if guessed:
        numbers = ", ".join(str(each.number) for each in guessed[:10]) + ("…" if len(guessed) > 10 else "")
        message = Text(
            f"The assembly, pole, guys or foundation of {len(guessed)} supports ({numbers}) was not given and was "
            "sized. The verdict holds only if they are built as listed.",
            f"No se indicó el armado, el poste, las retenidas o la cimentación de {len(guessed)} apoyos ({numbers}) y "
            "se dimensionaron. El resultado solo vale si se construyen como se listan.",
        )
        yield Finding("warning", "structure-not-given", guessed[0].station_m, None, None, "", message)


def uplift_findings(rigging: Rigging, supports: Sequence[SupportResult]) -> Iterator[Finding]:
    """No cable may lift a running support on the cold curve (CEO 2012 §4.8.11)."""
    clause = rigging.corridor.criteria.strength.uplift_clause
    for wire, attachments_m, tensions in zip(
        rigging.corridor.wires, rigging.attachments_m, rigging.span_tensions, strict=True
    ):
        least_m = rigging.weight_spans_m(attachments_m, tensions.parameter_m("cold")).min(axis=0)
        name = ROLE_NAMES[wire.role]
        for row in np.flatnonzero(~(least_m >= 0) & ~rigging.dead_ends).tolist():
            en = (
                f"the cold {name.en} lifts it, with a weight span of {least_m[row]:.1f} m. "
                "Raise it, move it or make it a strain structure."
            )
            es = (
                f"el {name.es} en frío lo levanta, con un vano peso de {least_m[row]:.1f} m. "
                "Súbalo, muévalo o conviértalo en retención."
            )
            yield _error(supports[row], row, "uplift", clause, en, es, 0.0, float(least_m[row]))


def site_findings(rigging: Rigging, strength: Strength) -> Iterator[Finding]:
    """The ground under each pole and guy anchor."""
    corridor, supports, anchors = rigging.corridor, strength.supports, strength.anchors
    criteria, keep_outs = corridor.criteria, corridor.constraints.keep_outs
    step_m, limit_m = rigging.footing_m[1], criteria.strength.max_frame_step_m
    for row in np.flatnonzero(~(step_m <= limit_m)).tolist():
        en = f"the ground under its poles is unknown, or differs by more than {limit_m:g} m. Move it or use one pole."
        es = f"el terreno bajo sus postes se desconoce, o difiere más de {limit_m:g} m. Muévalo o use un solo poste."
        actual_m = float(step_m[row]) if np.isfinite(step_m[row]) else None
        yield _error(supports[row], row, "frame-slope", criteria.strength.clause, en, es, limit_m, actual_m)
    for row in np.unique(anchors.row[np.isnan(anchors.lead_m)]).tolist():
        en = "a guy finds no ground for its anchor: the slope falls away or is unknown. Move it or use no guys."
        es = "una retenida no halla terreno para su ancla: la ladera cae o se desconoce. Muévalo u omita retenidas."
        yield _error(supports[row], row, "guy-ground", criteria.guying.clause, en, es)
    barred = corridor.barred_poles(rigging.stations_m, rigging.pole_offsets_m)
    pole = Text("the tower", "la torre") if criteria.rated else Text("a pole", "un poste")
    anchor = Text("a guy or its anchor", "una retenida o su ancla")
    held = [(row, index, pole) for row, index in enumerate(barred.tolist())]
    guys = zip(anchors.row.tolist(), anchors.keep_out.tolist(), strict=True)
    held += [(row, index, anchor) for row, index in guys if index != barred[row]]
    for row, index, what in dict.fromkeys(each for each in held if each[1] >= 0):
        cause = keep_outs[index]
        en = f"{what.en} stands where none may ({cause.subject.en}). Move the support or the route."
        es = f"{what.es} queda donde no se permite ({cause.subject.es}). Mueva el apoyo o el trazado."
        yield _error(supports[row], row, cause.rule, cause.clause, en, es)
    yield from _crowding_findings(rigging, supports)


def _crowding_findings(rigging: Rigging, supports: Sequence[SupportResult]) -> Iterator[Finding]:
    """At close vertices, wide structures can meet on the inside of the turn although their centres are apart."""
    criteria, route = rigging.corridor.criteria, rigging.corridor.route
    least_m = criteria.line.min_span_m

    def outline(row: int) -> shapely.Geometry:
        shape, base_mm = rigging.shapes[row], criteria.poles[supports[row].support.structure.pole].base_mm
        offsets_m = np.array([*shape.width_m, *shape.pole_offsets_m])
        points_m = np.column_stack(route.point_at(np.full(len(offsets_m), rigging.stations_m[row]), offsets_m))
        return shapely.MultiPoint(points_m).convex_hull.buffer(base_mm / 2000)

    for row in np.flatnonzero(rigging.spans_m < max(least_m, _CROWDED_SPAN_M) - 0.01).tolist():
        gap_m, span_m, result = outline(row).distance(outline(row + 1)), float(rigging.spans_m[row]), supports[row]
        if gap_m < LEAST_GAP_M:
            en = f"it comes within {gap_m:.2f} m of the next structure and needs {LEAST_GAP_M:g} m. Move one."
            es = f"queda a {gap_m:.2f} m de la estructura siguiente y necesita {LEAST_GAP_M:g} m. Mueva una."
            yield _error(result, row, "crowding", "", en, es, LEAST_GAP_M, gap_m)
        elif span_m < least_m - 0.01:
            message = support_label(result) + Text(
                f"the span ahead is {span_m:.1f} m, under line.min_span_m. See that the guys and foundations fit.",
                f"el vano siguiente mide {span_m:.1f} m, menos que line.min_span_m. Revise que quepan las retenidas "
                "y las cimentaciones.",
            )
            yield Finding("warning", "short-span", result.station_m, least_m, span_m, "", message, row)


def place_findings(
    rigging: Rigging, from_m: float, to_m: float, supports: Sequence[SupportResult] = ()
) -> Iterator[Finding]:
    """Places in a stretch that need a support, or a strain structure, and have none."""
    corridor, stations_m = rigging.corridor, rigging.stations_m
    criteria, route = corridor.criteria, corridor.route
    clause, sites = criteria.strength.function_clause, corridor.sites
    vertex = Text("an end or a turn of the route needs a support", "un extremo o un giro del trazado necesita un apoyo")
    boundary = Text(
        "the change of wind zone, terrain or area needs a strain structure",
        "el cambio de zona de viento, terreno o área necesita un apoyo de retención",
    )
    needs = [(at_m, stations_m, AT_VERTEX_M, "vertex", clause, vertex) for at_m in route.vertex_stations_m.tolist()]
    for at_m, cause in corridor.constraints.obligatory:
        point = cause.subject + Text(" needs a support", " necesita un apoyo")
        needs.append((at_m, stations_m, OBLIGATORY_WITHIN_M, cause.rule, cause.clause, point))
    anchored = Text(
        "the change of wind zone needs an anchor structure", "el cambio de zona de viento necesita un apoyo de anclaje"
    )
    firm = [0, -1, *(row for row, each in enumerate(supports) if each.function == "anchor")]
    for index, (one, other) in enumerate(itertools.pairwise(sites.stretches)):
        if one.zoning != other.zoning:
            rows, need = (firm, anchored) if sites.boundary_needs_anchor[index] else (rigging.section_ends, boundary)
            within_m = float(sites.boundary_tolerances_m[index])
            needs.append((one.to_m, stations_m[rows], within_m, "zone-boundary", clause, need))
    for at_m, candidates_m, within_m, rule, cited, need in needs:
        distance_m = float(np.abs(candidates_m - at_m).min())
        if from_m <= at_m <= to_m and distance_m > within_m + 1e-9:
            nearest = Text(f"; the nearest is {distance_m:.2f} m away.", f"; el más cercano está a {distance_m:.2f} m.")
            yield Finding(
                "error", rule, at_m, within_m, distance_m, cited, f"{format_station(at_m)}: " + need + nearest
            )


def overlap_findings(rigging: Rigging) -> Iterator[Finding]:
    """Where a section that ends near a boundary, not on it, runs into a stronger wind or shorter spans than its own."""
    sites, ends_m = rigging.corridor.sites, rigging.stations_m[rigging.section_ends]
    if len(sites.stretches) == 1:
        return
    for own, from_m, to_m in zip(rigging.climates, ends_m[:-1].tolist(), ends_m[1:].tolist(), strict=True):
        for stretch in sites.stretches[sites.stretch_at(from_m) : sites.stretch_at(to_m) + 1]:
            other, start_m, end_m = stretch.climate, max(from_m, stretch.from_m), min(to_m, stretch.to_m)
            windier = replace(other, density=own.density).windiness > own.windiness
            if end_m - start_m > 1 and (windier or other.area.max_span_m < own.area.max_span_m):
                place = f"{format_station(start_m)} – {format_station(end_m)}"
                zoning = ", ".join(stretch.zoning)
                message = Text(
                    f"{place} ({zoning}) is designed with its section's milder rules. "
                    "Move the section's end onto the boundary, or lower wind.boundary_tolerance_m.",
                    f"{place} ({zoning}) se diseña con las reglas menos exigentes de su cantón. "
                    "Lleve el extremo del cantón al límite, o reduzca wind.boundary_tolerance_m.",
                )
                clause = rigging.corridor.criteria.strength.function_clause
                yield Finding("warning", "zone-overlap", start_m, None, end_m - start_m, clause, message)


def anchor_spacing_findings(rigging: Rigging, supports: Sequence[SupportResult]) -> Iterator[Finding]:
    """CEO 2012 §4.9.1; Air-e DE.MA.021 §4.4.1. A run that enters an area takes that area's limit, if less."""
    firm = sorted({0, len(supports) - 1, *(row for row, each in enumerate(supports) if each.function == "anchor")})
    for first, last in itertools.pairwise(firm):
        from_m, to_m = supports[first].station_m, supports[last].station_m
        sections = rigging.section_of_span[[first, last - 1]]
        areas = [climate.area for climate in rigging.climates[sections[0] : sections[1] + 1]]
        area = min(areas, key=lambda each: each.anchor_spacing_m)
        if to_m - from_m > area.anchor_spacing_m + 1e-6:
            stretch, length = f"{format_station(from_m)} – {format_station(to_m)}", f"{to_m - from_m:.0f} m"
            message = Text(
                f"{stretch}: {length} without an anchor structure, over {area.anchor_spacing_m:g} m. Add one.",
                f"{stretch}: {length} sin apoyo de anclaje, más de {area.anchor_spacing_m:g} m. Agregue uno.",
            )
            at_m = from_m + area.anchor_spacing_m
            yield Finding("error", "anchor-spacing", at_m, area.anchor_spacing_m, to_m - from_m, area.clause, message)
