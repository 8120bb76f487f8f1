"""The values that no source gives and this design uses, and its departures from the printed standard."""

from collections import defaultdict
from typing import Any

from ...design import Design
from ...language import Text
from ..blocks import Block, Bullets, Heading, Paragraph, Table
from ..criteria_words import described, entry_of, subject, table_name
from ..key_names import TABLE_NAMES
from ..tables.budget import Bill
from ..words import joined

_Path = tuple[str, ...]
# The classes of obstacle that each table of rules is about.
_OBSTACLE_TABLES = {
    "roads": ("road", "path"),
    "railways": ("railway",),
    "water": ("water", "navigable_water"),
    "lines": ("power_line", "telecom_line"),
    "buildings": ("building", "sports_field"),
    "street_lights": ("street_light",),
    "trees": ("tree", "forest"),
    "extra_cost": ("extra_cost",),
    "zone_width_m": ("no_go", "no_support", "extra_cost"),
    "obligatory_within_m": ("obligatory",),
}
# The electrical chapters list their own, and the other two do not bear on a finished design.
_ELSEWHERE = ("electrical", "routing", "submission")


def assumptions(design: Design, language: str) -> list[Block]:
    bill = Bill(design)
    priced = sum(map(bill.is_assumed, bill.items))
    introduction = Text(
        "No source gives these values, and this design uses them. The signing engineer must confirm them, or replace "
        "them in a criteria file under the table that each row names.",
        "Ninguna fuente da estos valores, y este diseño los usa. El ingeniero que firma debe confirmarlos, o "
        "reemplazarlos en un archivo de criterios, en la tabla que indica cada fila.",
    )
    prices = Text(
        f"The budget marks the prices that are assumed too: {priced} of its {len(bill.items)} items. Prices decide "
        "which layout is the cheapest.",
        f"El presupuesto marca los precios que también son supuestos: {priced} de sus {len(bill.items)} ítems. Los "
        "precios deciden además qué ubicación de apoyos resulta más barata.",
    )
    by_entry: dict[_Path, list[Text]] = defaultdict(list)
    for path, value in used_assumptions(design, bill):
        entry = entry_of(path)
        by_entry[entry].append(described(design.criteria, path[len(entry) :], value))
    order = list(TABLE_NAMES)
    entries = sorted(by_entry, key=lambda entry: order.index(entry[0]) if entry and entry[0] in order else len(order))
    rows = [
        [subject(design.criteria, each)(language), joined(by_entry[each], "; ")(language), table_name(each)]
        for each in entries
    ]
    headers = Text("Subject,Assumed values,Table", "Elemento,Valores supuestos,Tabla")(language).split(",")
    title = Text("Assumed values", "Valores supuestos")(language)
    return [
        Heading(title),
        Paragraph(introduction(language)),
        *([Paragraph(prices(language))] if priced else []),
        Table(headers, rows, title) if rows else Paragraph(Text("None.", "No hay.")(language)),
    ]


def departures(design: Design, language: str) -> list[Block]:
    listed = [each(language) for each in design.criteria.departures.values()]
    if not listed:
        return []
    lead = Text(
        "Where the printed standard has a slip or is silent, the calculation does this:",
        "Donde la norma impresa tiene una errata o un vacío, el cálculo procede así:",
    )
    heading = Text("Departures from the printed standard", "Diferencias con la norma impresa")
    return [Heading(heading(language)), Paragraph(lead(language)), Bullets(listed)]


def used_assumptions(design: Design, bill: Bill) -> list[tuple[_Path, Any]]:
    """Prices apart. A key is left out only where it is known to have no bearing on this design."""
    criteria, supports, line = design.criteria, design.analysis.supports, design.criteria.line
    climates, kinds = design.analysis.rigging.climates, {each.kind for each in design.profile.obstacles}
    catalogues = ("cables", "poles", "assemblies", "insulators", "materials", "equipment", "guys", "anchors")
    used = {name: {item.key for item in bill.items if item.catalogue == name} for name in catalogues} | {
        "heads": {each.shape.head for each in supports},
        "soils": {each.place.soil for each in supports},
        "pollution": {each.place.pollution for each in supports},
        "zones": {each.zone_name for each in climates},
        "terrains": {each.terrain_name for each in climates},
        "areas": {each.area_name for each in climates},
        "configurations": {line.configuration},
    }
    used["assemblies"] |= {each.support.structure.assembly for each in supports}
    guyed = any(each.guys for each in supports)
    # Keys that start with one of these words count only if the line has that part.
    parts = {
        "earth_wire": bool(line.earth_wire),
        "underbuild": bool(line.underbuild),
        "damped_limits": line.dampers,
        "guy": guyed,
        "max_frame_step_m": any(each.poles > 1 for each in supports),
        "lightning_gap_m": any(each.shape.hangs for each in supports),
    }

    def is_used(path: _Path) -> bool:
        if path[0] in _ELSEWHERE or path[-1] in ("price", "labour"):
            return False
        if path[0] in used and path[1:] and path[1] not in used[path[0]]:
            return False
        if path[:2] == ("towers", "foundations"):
            return path[2] in used["soils"]
        if path[:2] == ("towers", "families"):
            return path[2] == line.configuration
        if path[:2] == ("obstacles", "altitude"):
            return True
        if path[0] == "obstacles":
            return bool(kinds.intersection(_OBSTACLE_TABLES.get(path[:2][-1], kinds)))
        keys = path[2:] if path[0] in used else path
        return all(present or not key.startswith(word) for key in keys for word, present in parts.items())

    return [(path, value) for path, value in criteria.assumptions if is_used(path)]
