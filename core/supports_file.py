"""Supports that someone placed, from a point layer or a typed table."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from .checks.judge import judge
from .corridor import Corridor, span_limit_m
from .errors import InputError
from .files.coordinates import COORDINATES
from .files.layer import plain
from .files.tables import METRES_IN, Table, is_table
from .files.vectors import VectorSource
from .language import Text
from .layout import NO_GUYS, Structure, Support
from .own_supports import check_computed, is_design_layer, saved_records, weakened, without_stale
from .standards.criteria import Criteria
from .standards.structures import FUNCTIONS, RUNNING
from .structures import stated as words
from .structures.stated import Statement, agreeing
from .supports_columns import COLUMNS, row_name, unread_warnings
from .supports_places import located, stations_of
from .terrain.profile import Profile


def read_supports(
    source: VectorSource, profile: Profile, criteria: Criteria, crs: Any = None, warnings: list[Text] | None = None
) -> tuple[Support, ...]:
    """The supports of a file, in order of station, each with what the file says of it in `kept`.

    `crs` is for a file that has none. `warnings` gets what was moved and what was not read.
    """
    warnings = [] if warnings is None else warnings
    table, xy_m = located(source, profile.route, crs)
    corridor, labels, saved = Corridor(profile, criteria), _labels(table), saved_records(table)
    stations_m = stations_of(table, xy_m, profile.route, saved, warnings)
    accounted = check_computed(table, corridor, saved)
    if xy_m is not None and is_table(source):
        accounted |= {table.columns[name] for name in COORDINATES if table.has(name)}
    warnings += unread_warnings(table, accounted)
    statements = _statements(table, criteria, saved)
    order = np.argsort(stations_m, kind="stable").tolist()
    supports = [Support(float(stations_m[row]), locked=True, label=labels[row]) for row in order]
    return _settled(corridor, supports, [statements[row] for row in order], [row_name(table, row) for row in order])


def _labels(table: Table) -> list[str]:
    # A design's numbers are no one's names.
    columns = ["label"] if is_design_layer(table) or "anchors" in table.headers else ["label", "number", "point"]
    labels = next((table.texts(column) for column in columns if table.has(column)), [""] * len(table))
    labels = [re.sub(r"^'(?=[=+@-])", "", label) for label in labels]  # as marked for spreadsheets
    # Whole numbers that passed through a script.
    if all(re.fullmatch(r"\d+[.,]0|", label) for label in labels):
        return [label[:-2] for label in labels]
    return labels


def _statements(table: Table, criteria: Criteria, saved: Sequence[Mapping[str, Any]]) -> list[Statement]:
    columns = {name: table.texts(name) for name in COLUMNS if table.has(name)}
    height = "length" if table.has("length") else "height"
    for name, key in (("poles", "poles"), (height, "length"), ("strength", "strength")):
        if table.has(name):
            bare = [(number, [_without_unit(cell) for cell in cells]) for number, cells in table.rows]
            scale = METRES_IN[table.unit(name) or "m"] if key == "length" else 1.0
            values = replace(table, rows=bare).numbers(name, blank=True, largest=1e5) * scale
            columns[key] = ["" if np.isnan(value) else f"{value:g}" for value in values]
    statements, is_own = [], is_design_layer(table)
    for row in range(len(table)):
        cells = {name: texts[row] for name, texts in columns.items() if texts[row] not in ("", "-", "–", "—")}
        try:
            cells = weakened(criteria, cells) if is_own and not saved[row] else without_stale(cells, saved[row])
            statements.append(_statement(criteria, cells))
        except InputError as error:
            raise InputError(row_name(table, row) + error.text) from None
    return statements


def _without_unit(cell: Any) -> Any:
    return re.sub(r"(?i)\s*(kg-?f?|dan)$|^[-–—]$", "", cell) if isinstance(cell, str) else cell


def _statement(criteria: Criteria, cells: Mapping[str, str]) -> Statement:
    def read(column: str, parse: Callable[[Criteria, str], Any]) -> Any:
        return parse(criteria, cells.get(column, ""))

    read("conductor", words.check_conductor)
    described, kind = read("structure", _described), read("function", _kind)
    pole = read("pole", words.pole_stated) if "pole" in cells else Statement()
    guys, foundation = _guys(criteria, cells.get("guys", "")), read("foundation", words.foundation_stated)
    numbers = {name: float(cells[name]) for name in ("poles", "length", "strength") if name in cells}
    if any(value <= 0 for value in numbers.values()):
        raise InputError(
            "the number, length and strength of poles must be above zero. Leave the cell empty if it is not known.",
            "el número, la longitud y la carga de los postes deben ser mayores que cero. Si no se sabe, déjelo vacío.",
        )
    named = Structure(
        _same(read("assembly", words.assembly_named), described.named.assembly, kind.named.assembly),
        _same(pole.named.pole, described.named.pole, kind.named.pole),
        _same(words.layout_named(cells.get("guy_layout", "")), guys.named.guy_layout),
        _same(read("guy", words.guy_named), guys.named.guy),
        "" if foundation in ("cylinder", "prism") else foundation,
        words.one_of(cells.get("double_strings", "no"), ("yes", "no"), {"yes": words.YES, "no": words.NO}) == "yes",
        read("equipment", words.equipment_named),
    )
    return Statement(
        replace(named, guy="") if named.guy_layout == NO_GUYS else named,
        _same(kind.function, described.function),
        round(numbers["poles"]) if "poles" in numbers else None,
        _same(numbers.get("length"), pole.length_m, described.length_m, kind.length_m),
        _same(numbers.get("strength"), pole.strength_dan, described.strength_dan, kind.strength_dan),
        _same(read("material", words.material_named), pole.material, described.material, kind.material),
        guys.guyed,
        guys.guys,
        foundation if foundation in ("cylinder", "prism") else "",
    )


def _same(*values: Any) -> Any:
    """What several columns say of one thing."""
    said = list(dict.fromkeys(filter(None, values)))
    if len(said) > 1:
        raise InputError(
            f"one column says {said[0]} and another {said[1]}. Correct or clear one.",
            f"una columna dice {said[0]} y otra {said[1]}. Corrija o borre una.",
        )
    return said[0] if said else values[0]


def _described(criteria: Criteria, text: str) -> Statement:
    """An assembly or a function, a pole, or both as in "TRI-AL 12x750"."""
    parts = text.split()
    for cut in range(len(parts), -1, -1):
        first, rest = " ".join(parts[:cut]), " ".join(parts[cut:])
        assembly, function = _tried(words.assembly_named, criteria, first), _tried(words.function_named, first)
        pole = _tried(words.pole_stated, criteria, rest) if rest else Statement()
        if pole and (assembly or function or not first) and (first or not rest.isdecimal()):
            function = "" if assembly else function or ""
            return replace(pole, named=replace(pole.named, assembly=assembly or ""), function=function)
    return Statement(Structure(words.assembly_named(criteria, text)))


def _kind(criteria: Criteria, text: str) -> Statement:
    """A column headed "tipo" holds a function or, as often, whatever else says what the support is."""
    described = None if _tried(words.function_named, text) else _tried(_described, criteria, text)
    return described or Statement(function=words.function_named(text))


def _tried(parse: Callable[..., Any], *arguments: Any) -> Any:
    try:
        return parse(*arguments)
    except InputError:
        return None


def _guys(criteria: Criteria, text: str) -> Statement:
    """A number, yes or no, a layout, a cable, or a number and a cable as in "2 × 3/8"."""
    if count := re.fullmatch(r"(\d{1,3})(?:[.,]0{1,2})?", text):
        return Statement(guys=int(count[1]))
    if plain(text) in words.YES:
        return Statement(guyed=True)
    if (found := re.fullmatch(r"(\d{1,3})\s+[x×]\s+(.+)", text)) and _tried(words.guy_named, criteria, found[2]):
        return Statement(Structure(guy=words.guy_named(criteria, found[2])), guys=int(found[1]))
    guy = _tried(words.guy_named, criteria, text)
    return Statement(Structure(guy=guy) if guy else Structure(guy_layout=words.layout_named(text)))


def _settled(
    corridor: Corridor, supports: list[Support], statements: Sequence[Statement], names: Sequence[Text]
) -> tuple[Support, ...]:
    """Give each support the least structure that agrees with its statement or, on a whole line, that also holds."""
    criteria, route = corridor.criteria, corridor.route
    stations_m = np.array([support.station_m for support in supports])
    places = corridor.sites.places(stations_m, [corridor.sites.section_climate(at_m, at_m) for at_m in stations_m])
    turns_deg, at_end = route.deflection_at(stations_m), np.isin(stations_m, route.vertex_stations_m[[0, -1]])

    def options(row: int, functions: Sequence[str]) -> list[Structure]:
        try:
            return agreeing(criteria, statements[row], places[row], float(turns_deg[row]), functions)
        except InputError as error:
            raise InputError(names[row] + error.text) from None

    choices = [options(row, FUNCTIONS[-1:] if at_end[row] else FUNCTIONS[:-1]) for row in range(len(supports))]
    unnamed = [
        not (each.named.assembly or each.function or each.poles or each.guys or each.guyed) for each in statements
    ]
    supports = [
        replace(support, kept=replace(stated.named, pole=own[0].pole, foundation=own[0].foundation))
        if loose and stated.guys is None
        else replace(support, kept=replace(own[0], assembly="") if loose else own[0])
        for support, stated, own, loose in zip(supports, statements, choices, unnamed, strict=True)
    ]
    undecided = [
        row
        for row, stated in enumerate(statements)
        if (stated.describes_pole or stated.foundation_kind if unnamed[row] else len(choices[row]) > 1)
    ]
    longest_m = 2 * max(span_limit_m(criteria, place.climate) for place in set(places))
    is_whole = np.isin(route.vertex_stations_m, stations_m).all() and np.diff(stations_m).max() <= longest_m
    if not (undecided and is_whole):
        return tuple(supports)
    from .spotting.spotter import Spotter

    # The search finds which supports must end a section; the rest of each choice is the least that holds.
    trial = list(supports)
    for row in undecided:
        if not statements[row].named.assembly and not statements[row].function:
            trial[row] = replace(supports[row], kept=Structure(pole=choices[row][-1].pole))
    layout = Spotter(corridor).complete(trial).layout
    for row in undecided:
        function = criteria.assemblies[layout[row].structure.assembly].function
        choices[row] = options(row, RUNNING if function in RUNNING else [function])
    picks = _least_that_hold(corridor, layout, {row: choices[row] for row in undecided})
    return tuple(replace(support, kept=picks.get(row, support.kept)) for row, support in enumerate(supports))


def _least_that_hold(
    corridor: Corridor, layout: Sequence[Support], choices: Mapping[int, Sequence[Structure]]
) -> dict[int, Structure]:
    """Each failing support tries its next choice. Where none holds, the least stays."""
    from .spotting.sizing import size, stake_of

    supports, picks, trying = list(layout), {row: own[0] for row, own in choices.items()}, list(choices)
    for turn in range(max(map(len, choices.values())) + 1):
        for row in trying:
            kept = choices[row][turn] if turn < len(choices[row]) else picks[row]
            outline = replace(kept, pole=kept.pole or supports[row].structure.pole)
            supports[row] = replace(supports[row], kept=kept, structure=outline)
        supports = list(size(corridor, [stake_of(corridor, support) for support in supports], trying))
        analysis = judge(corridor, tuple(supports))
        failing = {finding.support for finding in analysis.errors}
        picks |= {row: supports[row].kept for row in trying if row not in failing}
        trying = [row for row in trying if row in failing and turn < len(choices[row])]
        if not trying:
            break
    return picks
