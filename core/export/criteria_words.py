"""An entry of the criteria and its value, in a reader's words."""

import re
from collections.abc import Mapping
from typing import Any

from ..cables.wires import CASE_NAMES
from ..checks.analysis import FUNCTION_NAMES
from ..geotechnics.labels import KINDS
from ..language import Text, as_text
from ..standards.changes import KeyPath
from ..standards.criteria import Criteria
from .key_names import TABLE_NAMES, key_name
from .words import SEVERITIES, joined, short

_CHOICES: dict[Any, Text] = {**FUNCTION_NAMES, **SEVERITIES, **CASE_NAMES, **KINDS, "any": Text("any", "cualquiera")}
_CHOICES |= {"oblique": Text("at 45°", "a 45°"), "dem": Text("the DEM", "el MDE")}


def entry_of(path: KeyPath) -> KeyPath:
    """The table or the catalogue's entry that a key belongs to."""
    return path[: min(len(path) - 1, 3 if path[0] == "towers" else 2)]


def table_name(entry: KeyPath) -> str:
    """As TOML needs it typed."""
    return ".".join(key if re.fullmatch(r"[A-Za-z0-9_\[\]-]+", key) else f'"{key}"' for key in entry)


def subject(criteria: Criteria, entry: KeyPath) -> Text:
    if not entry:
        return Text("General", "General")
    table = TABLE_NAMES.get(entry[0], as_text(entry[0]))
    if len(entry) == 1:
        return table
    if entry[:2] == ("towers", "foundations") and len(entry) > 2 and entry[2] in criteria.soils:
        return Text("Foundation", "Cimentación") + ": " + criteria.soils[entry[2]].name
    catalogue = getattr(criteria, entry[0], None)
    if not isinstance(catalogue, Mapping):
        return table + ": " + key_name(entry[1])[0]
    return getattr(catalogue.get(entry[1]), "name", None) or table + f" {entry[1]}"


def described(criteria: Criteria, keys: KeyPath, value: Any) -> Text:
    """Such as "weight: 730 daN"."""
    name, unit = joined([key_name(key)[0] for key in keys]), key_name(keys[-1])[1]
    if keys[-1].endswith("materials") and isinstance(value, Mapping):
        materials = criteria.materials
        counted = [(materials[key].name if key in materials else key, count) for key, count in value.items()]
        return name + ": " + joined([short(count) + " × " + label for label, count in counted])
    if keys[-1] == "layers":
        return name + Text(
            ": all, as the chapter of foundations lists them", ": todos, según el capítulo de cimentaciones"
        )
    if keys[-1] == "soil" and value in criteria.soils:
        return name + ": " + criteria.soils[value].name
    return name + ": " + with_unit(value_text(criteria, value), unit)


def with_unit(value: Text, unit: str) -> Text:
    return value + (unit if unit in ("", "°") else f"\u00a0{unit}")


def value_text(criteria: Criteria, value: Any) -> Text:
    if isinstance(value, Mapping):
        inner = [
            described(criteria, (key,), each) for key, each in value.items() if key != "assumed" and each is not None
        ]
        return "(" + joined(inner, "; ") + ")"
    if isinstance(value, list | tuple):
        return "[" + joined([value_text(criteria, each) for each in value], "; ") + "]"
    if isinstance(value, bool):
        return Text("yes", "sí") if value else Text("no", "no")
    return short(value) if isinstance(value, int | float) else _CHOICES.get(value) or as_text(str(value))
