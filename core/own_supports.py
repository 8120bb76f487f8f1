"""Our own outputs, read back as supports: the stake-out table, and a `supports` layer that someone edited."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from .arrays import Array
from .corridor import Corridor
from .errors import InputError
from .files.layer import SHAPEFILE_LETTERS, cell_text, plain, split_source
from .files.tables import Table
from .language import Text
from .standards.criteria import Criteria
from .structures.shapes import shape_of
from .supports_columns import row_name

_STAKES = {"pole", "poste", "centre", "centro", "guy anchor", "ancla"}
# For a field that was edited, those that said the same before and are stale unless they were edited too.
_OUTDATES = {
    "structure": ("assembly", "pole", "function", "poles", "strength", "guys"),
    "assembly": ("structure", "function", "poles", "guys"),
    "function": ("structure", "assembly", "guys"),
    "poles": ("structure", "assembly", "guys"),
    "pole": ("structure", "strength"),
    "strength": ("structure", "pole"),
    "guy_layout": ("guys",),
    "guy": ("guys",),
    "guys": ("guy_layout",),
}
_EDITABLE = (
    "label, station_m, structure, function, assembly, pole, poles, strength_dan, guys, guy_layout, guy, foundation, "
    "double_strings, equipment"
)
# Computed fields that could be taken for data, and those that only report.
_MEASURES = ("ground_m", "attachment_m", "top_m", "deflection_deg", "heading_deg", "wind_span_m", "weight_span_cold_m")
_RESULTS = ("utilisation", "governing", "cost", "locked", "compliant")
_ROUNDING = 0.011  # of a length or an angle that was saved with two decimals


def is_design_layer(table: Table) -> bool:
    return _field(table, "station_m") is not None and _field(table, "attachment_m") is not None


def _field(table: Table, name: str) -> int | None:
    """A field's place, under its whole name or the ten letters that a shapefile leaves of it."""
    names = plain(name), plain(name[:SHAPEFILE_LETTERS])
    return next((at for at, header in enumerate(table.headers) if plain(header) in names), None)


def axis_stakes(table: Table) -> tuple[Table, list[int]]:
    """Of a stake-out, a row for each support, saying if it has guys; any other table whole. With the indices."""
    kind = next((name for name in ("assembly", "function") if table.has(name)), "")
    point = "point" if table.has("point") else "label"
    if not (kind and table.has(point) and set(map(plain, table.texts(kind))) <= _STAKES):
        return table, list(range(len(table)))
    names, width = table.texts(point), len(table.headers)
    guyed = {name.partition("R")[0] for name in names if "R" in name}
    kept = [row for row, name in enumerate(names) if name.isdecimal()] or list(range(len(table)))
    adds_guys = bool(guyed) and not table.has("guys")

    def has_guys(row: int) -> str:
        return ("yes" if names[row] in guyed else "no") if adds_guys else ""

    rows = [(table.rows[row][0], [*[*table.rows[row][1], *[""] * width][:width], has_guys(row)]) for row in kept]
    columns = {"stake" if name == kind else name: at for name, at in table.columns.items()}
    columns |= {"structure": table.columns["description"]} if table.has("description") else {}
    columns |= {"guys": width} if adds_guys else {}
    return replace(table, headers=(*table.headers, "anchors"), rows=rows, columns=columns), kept


def saved_records(table: Table) -> list[Mapping[str, Any]]:
    """Each row's fields as its design.gpkg was saved; empty where that cannot be known."""
    records: dict[str, Mapping[str, Any]] = {}
    if is_design_layer(table) and table.has("number"):
        from .export.features import design_layer
        from .storage import load_design

        # A copy of the layer has no saved design with it.
        with suppress(InputError):
            saved = load_design(split_source(table.source)[0], discard_edits=True)
            for record in design_layer(saved, "supports").records():
                length_m = saved.criteria.poles[str(record["pole"])].length_m
                material = saved.criteria.poles[str(record["pole"])].material
                records[str(record["number"])] = {**record, "length": length_m, "material": material}
    return [records.get(number, {}) for number in table.texts("number")] if records else [{}] * len(table)


def without_stale(cells: Mapping[str, str], saved: Mapping[str, Any]) -> dict[str, str]:
    """The layer says most things twice. Keep what was edited, and drop what that edit left behind."""
    if not saved:
        return dict(cells)
    before = {name: cell_text(saved.get(name)) for name in _OUTDATES} | {"strength": f"{saved['strength_dan']:g}"}
    edited = {name for name in _OUTDATES if cells.get(name, "") != before[name]}
    stale = {name for each in edited if each in cells for name in _OUTDATES[each]} - edited
    stale |= {"guy"} - edited if cells.get("guys") == "0" and "guys" in edited else set()
    size = {name: cell_text(saved[name]) for name in ("length", "material")}
    return {name: text for name, text in cells.items() if name not in stale} | (
        size if "pole" in stale and "structure" not in edited else {}
    )


def weakened(criteria: Criteria, cells: Mapping[str, str]) -> dict[str, str]:
    """A row of a copy of the layer, where nothing tells which of structure, pole and strength_dan was edited.

    One that names a weaker pole than the others holds, which is safe even if it is the stale one.
    """
    assembly, _, pole = cells.get("structure", "").partition(" ")
    said = {"structure": pole, "pole": cells.get("pole", "")}
    poles = {column: criteria.poles[name] for column, name in said.items() if name in criteria.poles}
    if len({(each.length_m, each.material) for each in poles.values()}) != 1:
        return dict(cells)
    strengths_dan = {column: each.strength_dan for column, each in poles.items()}
    strengths_dan |= {"strength": float(cells["strength"])} if "strength" in cells else {}
    # In kgf the same strength reads 2 % more.
    weakest = [column for column, each in strengths_dan.items() if each <= 1.03 * min(strengths_dan.values())]
    stale = set(strengths_dan) - set(weakest)
    if not stale:
        return dict(cells)
    if len(weakest) > 1:
        raise InputError(
            "structure, pole and strength_dan disagree, and a copy of the layer does not tell which was edited. "
            "Write the pole in one of them and clear the others, or edit the layer in its design.gpkg.",
            "structure, pole y strength_dan no concuerdan, y una copia de la capa no dice cuál se editó. Escriba el "
            "poste en uno de ellos y borre los otros, o edite la capa en su design.gpkg.",
        )
    size = next(iter(poles.values()))
    kept = {name: text for name, text in cells.items() if name not in stale}
    kept |= {"structure": assembly} if "structure" in stale else {}
    return {"length": f"{size.length_m:g}", "material": size.material} | kept


def check_computed(table: Table, corridor: Corridor, saved: Sequence[Mapping[str, Any]]) -> set[int]:
    """Refuse an edited height, angle or span. Returns the places of the computed fields known to be untouched."""
    if not is_design_layer(table):
        return set()
    places = {name: at for name in (*_MEASURES, *_RESULTS) if (at := _field(table, name)) is not None}
    values = {name: table.numbers(places[name], blank=True) for name in _MEASURES if name in places}
    for name, given in values.items():
        before = np.array([each.get(name) for each in saved], float)
        for row in np.flatnonzero(np.abs(given - before) > _ROUNDING).tolist():
            change = Text(
                f"{name} is {given[row]:.2f}, but support {saved[row]['number']} was saved with {before[row]:.2f}. ",
                f"{name} es {given[row]:.2f}, pero el apoyo {saved[row]['number']} se guardó con {before[row]:.2f}. ",
            )
            raise _not_editable(row_name(table, row) + change)
    if "top_m" in values:
        drops_m = _drops_m(corridor)
        for row, drop_m in enumerate(values["top_m"] - values["attachment_m"]):
            if not saved[row] and np.abs(drops_m - drop_m).min() > _ROUNDING:
                change = Text(
                    f"attachment_m is {drop_m:.2f} m under top_m, as in no assembly of the criteria. ",
                    f"attachment_m queda {drop_m:.2f} m bajo top_m, y ningún armado de los criterios es así. ",
                )
                raise _not_editable(row_name(table, row) + change)
    if not any(saved):
        return set()
    for name in {"utilisation", "cost"} & set(places):
        before = np.array([each.get(name) for each in saved], float)
        if (np.abs(table.numbers(places[name], blank=True) - before) > _ROUNDING).any():
            del places[name]
    return set(places.values())


def _drops_m(corridor: Corridor) -> Array:
    """From the top to the lowest conductor, for every head on every length of pole."""
    criteria = corridor.criteria
    heads = {each.head for each in criteria.usable_assemblies.values()}
    lengths_m = {pole.length_m for pole in criteria.poles.values()}
    shapes = [shape_of(criteria, head, length_m) for head in heads for length_m in lengths_m]
    return np.array([shape.height_m - shape.lowest_m[corridor.lowest] for shape in shapes])


def _not_editable(opening: Text) -> InputError:
    return InputError(
        opening
        + Text(
            f"That field is computed: restore or clear it. Move the point, or edit one of: {_EDITABLE}. Heights "
            "on the pole are set in the criteria, and the ground by the terrain.",
            f"Ese campo es calculado: restáurelo o bórrelo. Mueva el punto, o edite uno de: {_EDITABLE}. Las "
            "alturas en el poste se fijan en los criterios, y la cota sale del modelo del terreno.",
        )
    )
