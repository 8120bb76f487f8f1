"""What several drawings say about a design, in the same words."""

from collections.abc import Iterable
from itertools import groupby

from ...checks.analysis import Finding, SupportResult
from ...design import Design
from ...files.crs import parse_crs
from ...language import Language, Text
from ...standards.changes import changed_rules
from ...stations import format_station
from .canvas import SMALL_MM
from .lettering import shortened, wrapped

PRELIMINARY = Text("PRELIMINARY: NOT A SURVEY", "PRELIMINAR: NO ES UN LEVANTAMIENTO TOPOGRÁFICO")
FAILS = Text("DOES NOT COMPLY", "NO CUMPLE")
LOCATION = Text("Location plan", "Plano de localización")
PLAN_AND_PROFILE = Text("Plan and profile", "Planta y perfil")
STRUCTURES = Text("Structures", "Estructuras")


def stamps(design: Design) -> list[Text]:
    """What nobody who picks up any one drawing may miss."""
    count = len(design.analysis.errors)
    plural = "s" * (count != 1)
    failing = [FAILS + Text(f": {count} violation{plural}", f": {count} incumplimiento{plural}")] if count else []
    rules = len(changed_rules(design.criteria))
    changed = [Text(f"RULES OF THE STANDARD CHANGED: {rules}", f"REGLAS DE LA NORMA CAMBIADAS: {rules}")] * bool(rules)
    return failing + changed + [PRELIMINARY] * design.profile.preliminary


def project_name(design: Design) -> str:
    return design.criteria.submission.project or design.name


def line_summary(design: Design) -> Text:
    criteria = design.criteria
    conductor = criteria.cables[criteria.line.conductor].name
    voltage = f"{criteria.line.voltage_kv:g} kV"
    return criteria.title + (" · " if voltage in criteria.title.en else f" · {voltage} · ") + conductor


def crs_name(design: Design) -> str:
    crs = parse_crs(design.profile.route.crs_wkt)
    identifier = crs.to_json_dict().get("id")
    return crs.name + (f" ({identifier['authority']}:{identifier['code']})" if identifier else "")


def support_number(support: SupportResult) -> str:
    """With the user's own name for it, if it has one."""
    label = shortened(support.support.label, SMALL_MM, 16)
    return f"{support.number} ({label})" if label and label != str(support.number) else str(support.number)


def fixed(value: float, decimals: int) -> str:
    """Never "-0.0"."""
    return f"{round(value, decimals) + 0.0:.{decimals}f}"


def deflection(angle_deg: float) -> Text:
    degrees, minutes = divmod(round(abs(angle_deg) * 60), 60)
    if not degrees and not minutes:
        return Text("-", "-")
    return f"{degrees}°{minutes:02d}' " + (Text("R", "D") if angle_deg > 0 else Text("L", "I"))


def stretch(from_m: float, to_m: float) -> str:
    return f"{format_station(from_m)} - {format_station(to_m)}"


def number_list(numbers: Iterable[int]) -> str:
    """Such as "1-4, 7, 9"."""
    runs = [[number for _, number in run] for _, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0])]
    return ", ".join(f"{run[0]}-{run[-1]}" if len(run) > 2 else ", ".join(map(str, run)) for run in runs)


def violations(design: Design, language: Language) -> list[tuple[Finding, list[str]]]:
    """One note for each support or span that fails: its first finding without the cure, and how many more."""
    groups: dict[object, list[Finding]] = {}
    for finding in design.analysis.errors:
        loose = finding.support is None and finding.span is None
        groups.setdefault(round(finding.station_m, -1) if loose else (finding.support, finding.span), []).append(
            finding
        )
    notes = []
    for first, *others in groups.values():
        problem = first.message(language).rsplit(". ", 1)[0]
        heading = FAILS(language) + (f" (+{len(others)})" if others else "")
        notes.append((first, [heading, *wrapped(problem, SMALL_MM, 52, 4)]))
    return notes


def left_out(count: int) -> Text:
    return Text(
        f"Labels left out for lack of room: {count}. The tables list everything.",
        f"Textos omitidos por falta de espacio: {count}. Las tablas lo listan todo.",
    )


def small_obstacles_omitted(size_m: float) -> Text:
    return Text(
        f"This sheet omits obstacles under {size_m:g} m across. See them in plan and profile.",
        f"Esta hoja omite los obstáculos de menos de {size_m:g} m. Véalos en planta y perfil.",
    )
