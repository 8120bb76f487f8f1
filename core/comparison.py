"""One route spotted with each conductor, with dampers and without, and ranked by total cost."""

import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, fields
from itertools import product
from pathlib import Path
from typing import Any

from .checks.judge import judge
from .corridor import Corridor
from .design import Design, design_line
from .electrical.hot_curve import heated_on, unheated
from .errors import InputError
from .export.blocks import Table
from .export.plain_table import write_csv
from .export.words import all_hold, failed_electrical_checks
from .files.atomic import staged_folder
from .jobs import Surroundings, survey_route
from .language import Text
from .parallel import Workers
from .progress import Progress, part, silent
from .spotting.spotter import Method
from .standards.changes import changed_rules
from .standards.criteria import Criteria
from .terrain.profile import Profile
from .terrain.route import Route

TABLE_FILE = "comparison.csv"
CAVEAT = Text(
    "Costs are of construction. Check that the conductor carries the load, and weigh its losses.",
    "Los costos son de construcción. Verifique que el conductor lleve la carga y considere sus pérdidas.",
)


@dataclass(frozen=True, eq=False)
class _Line:
    profile: Profile
    options: Mapping[str, Any]


def compare_variants(
    profile: Profile,
    criteria: Criteria,
    conductors: Iterable[str] | None = None,
    dampers: Iterable[bool] = (False, True),
    progress: Progress = silent,
    *,
    method: Method = "optimal",
    step_m: float | None = None,
    name: str = "",
) -> list[Design]:
    """A design for each variant that the standard allows: the compliant ones first, then by cost with the cables.

    Without `conductors`, all those of the standard are tried. Each design's `criteria.line` says which it is.
    Where the current sets the hot curve, each conductor takes its own, and one that it would overheat is left out.
    """
    variants = _variants(criteria, conductors, tuple(dampers), profile)
    arguments = profile, {"method": method, "step_m": step_m, "name": name}
    with Workers(_Line(*arguments), _Line, *arguments, tasks=len(variants)) as workers:
        spotted = workers.map(_spot, [each.data for each in variants], part(progress, 0, 0.95))
    designs = []
    for variant, parts in zip(variants, spotted, strict=True):
        designs.append(assembled(Corridor(profile, variant), parts))
        progress(0.95 + 0.05 * len(designs) / len(variants))
    return sorted(designs, key=lambda design: (not design.compliant, design.analysis.total_cost))


def survey_for_variants(
    route: Route, surroundings: Surroundings, criteria: Criteria, progress: Progress = silent
) -> tuple[Profile, Criteria]:
    """As `survey_route`, without the temperature of the criteria's own conductor."""
    with closing(surroundings.open()) as terrain:
        profile, zoned = survey_route(route, surroundings, unheated(criteria), terrain, progress)
    return profile, criteria.changed({"ranges": zoned.data["ranges"]}) if "ranges" in zoned.data else criteria


def conductor_names(typed: str | None) -> list[str]:
    """Between commas or semicolons. The comma of a size such as 266,8 is a decimal one."""
    names = re.split(r";|,(?!(?<=\d{3},)\d(?![\d/]))", typed or "")
    return [name.strip() for name in names if name.strip()]


def portable(design: Design) -> dict[str, Any]:
    """What another process needs to have the same design, given its corridor."""
    return {
        each.name: getattr(design, each.name) for each in fields(design) if each.name not in ("corridor", "analysis")
    }


def assembled(corridor: Corridor, parts: Mapping[str, Any]) -> Design:
    return Design(corridor=corridor, analysis=judge(corridor, parts["layout"]), **parts)


def _spot(line: _Line, data: Mapping[str, Any], progress: Progress) -> dict[str, Any]:
    return portable(design_line(line.profile, Criteria.from_data(data, "criteria"), **line.options, progress=progress))


def _variants(
    criteria: Criteria, conductors: Iterable[str] | None, dampers: tuple[bool, ...], profile: Profile
) -> list[Criteria]:
    names = criteria.conductors if conductors is None else [conductors] if isinstance(conductors, str) else conductors
    # Without dampers first, so that a mistyped conductor is refused and not left out.
    undamped = [criteria.changed({"line": {"conductor": name, "dampers": False}}, "conductors") for name in names]
    by_name = {each.line.conductor: each for each in undamped}
    variants = []
    refusal = InputError("There is nothing to compare. Name a conductor.", "No hay qué comparar. Indique un conductor.")
    for base, damped in product(by_name.values(), dict.fromkeys(dampers)):
        try:
            variant = base.changed({"line": {"dampers": True}}, criteria.standard) if damped else base
            variants.append(heated_on(profile, variant))
        except InputError as error:
            refusal = error
    if not variants:
        raise refusal
    return variants


def yes_or_no(value: bool, language: str) -> str:
    return (Text("yes", "sí") if value else Text("no", "no"))(language)


def verdict_cell(design: Design, language: str) -> str:
    """Such as "yes", or "NO (2)" with the number of violations. A table is read alone, so "yes" has its caveats."""
    if not design.compliant:
        return f"NO ({len(design.analysis.errors)})"
    text = Text("yes", "sí")
    if failed := len(failed_electrical_checks(design)):
        text = Text(f"mechanical yes, electrical NO ({failed})", f"mecánico sí, eléctrico NO ({failed})")
    if changed_rules(design.criteria):
        text += Text(", with changed rules", ", con reglas cambiadas")
    return text(language)


def comparison_remarks(designs: Sequence[Design], conductors: Sequence[str] = ()) -> list[Text]:
    """What the table of `compare_variants` does not say. `conductors` are those that were asked for by name."""
    first, remarks = designs[0], []
    compared = {each.criteria.line.conductor for each in designs}
    for name in conductors:
        if first.criteria.changed({"line": {"conductor": name, "dampers": False}}).line.conductor not in compared:
            left_out = " is left out: these criteria do not allow it.", " se omite: estos criterios no lo admiten."
            remarks.append(name + Text(*left_out))
    sound = [rank for rank, each in enumerate(designs, 1) if all_hold(each)]
    if sound and not all_hold(first):
        remarks.append(
            Text(
                f"The cheapest that also meets the electrical checks is No. {sound[0]}.",
                f"La más barata que también cumple las verificaciones eléctricas es la n.º {sound[0]}.",
            )
        )
    return [*remarks, CAVEAT]


def comparison_table(designs: list[Design], language: str = "es") -> Table:
    """The ranking of `compare_variants`."""
    currency, least = designs[0].criteria.line.currency, designs[0].analysis.total_cost
    headers = [
        Text("No.", "N.º"),
        Text("Conductor", "Conductor"),
        Text("Dampers", "Amortiguadores"),
        Text("Complies", "Cumple"),
        Text("Supports", "Apoyos"),
        Text("Guys", "Retenidas"),
        Text("Structures", "Estructuras") + f" ({currency})",
        Text("Cables", "Cables") + f" ({currency})",
        Text("Total", "Total") + f" ({currency})",
        Text("Difference (%)", "Diferencia (%)"),
    ]
    rows = [
        (
            rank,
            design.criteria.line.conductor,
            yes_or_no(design.criteria.line.dampers, language),
            verdict_cell(design, language),
            len(design.layout),
            sum(support.guy_count for support in design.analysis.supports),
            float(design.cost),
            float(design.analysis.total_cost - design.cost),
            float(design.analysis.total_cost),
            float(100 * (design.analysis.total_cost / least - 1)) if least else None,
        )
        for rank, design in enumerate(designs, 1)
    ]
    return Table([header(language) for header in headers], rows, decimals=[0] * 9 + [1])


def write_comparison(designs: list[Design], folder: str | Path, language: str = "es") -> Path:
    """Write the ranking into a folder, and return its file."""
    with staged_folder(Path(folder)) as stage:
        write_csv(comparison_table(designs, language), stage / TABLE_FILE, language)
    return Path(folder) / TABLE_FILE
