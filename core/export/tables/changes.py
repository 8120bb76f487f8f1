"""What the project's criteria change in the standard."""

from dataclasses import is_dataclass
from typing import Any

from ...language import Text, as_text
from ...standards.changes import Change, changes_of, plain_value
from ...standards.criteria import Criteria
from ..criteria_words import entry_of, subject, table_name, value_text, with_unit
from ..key_names import key_name
from ..words import joined, standard_title
from .sheet import Column, Sheet

_COLUMNS = (
    *(Column("Item", "Concepto"), Column("In the standard", "En la norma")),
    *(Column("Value used", "Valor usado"), Column("Key", "Clave")),
)
# Where a key's usual name would mislead.
_NAMES: dict[tuple[str, ...], Text] = {
    ("electrical", "limits"): Text("Electrical limits", "Límites eléctricos"),
    ("strength", "running"): Text("Safety factors, tangent and angle", "Factores de seguridad, alineación y ángulo"),
    ("strength", "strain"): Text("Safety factors, dead ends", "Factores de seguridad, retenciones"),
}


def change_sheets(criteria: Criteria) -> list[Sheet]:
    """The rules, then the data on products and soils; each only if there are any."""
    title = standard_title(criteria)
    rules = Text(
        f"The design was checked with these values in place of those of {title.en}. The verdict does not establish "
        "that it complies with the standard's own. The signing engineer must justify each one that is laxer.",
        f"El diseño se verificó con estos valores en lugar de los de {title.es}. El resultado no establece que cumpla "
        "con los de la norma. El ingeniero que firma debe justificar cada uno que sea menos exigente.",
    )
    data = Text(
        "The project gives its own data for these products and soils. They change no rule.",
        "El proyecto aporta sus propios datos de estos productos y suelos. No cambian ninguna regla.",
    )
    sheets = []
    for is_rule, note, name in (
        (True, rules, Text("Rules changed", "Reglas cambiadas")),
        (False, data, Text("Own data", "Datos propios")),
    ):
        if rows := [_row(criteria, each) for each in changes_of(criteria) if each.is_rule == is_rule]:
            sheets.append(Sheet(name, name, _COLUMNS, rows, [note]))
    return sheets


def _row(criteria: Criteria, change: Change) -> list[Text | str]:
    values = [_shown(criteria, change, value) for value in (change.standard, change.used)]
    return [_item(criteria, change.path), *values, table_name(change.path)]


def _item(criteria: Criteria, path: tuple[str, ...]) -> Text:
    entry = entry_of(path)
    if path[:2] == ("strength", "hypotheses") and (hypothesis := criteria.strength.hypotheses.get(path[:3][-1])):
        entry, lead = path[:3], Text("Hypothesis", "Hipótesis") + " «" + hypothesis.name + "»"
    else:
        lead = _NAMES.get(entry) or subject(criteria, entry)
    # Only a cable's limits are of tension.
    keys = [key_name(key)[0] for key in path[len(entry) :] if key != "limits" or path[0] == "cables"]
    return joined([lead, joined(keys)], ": ") if keys else lead


def _shown(criteria: Criteria, change: Change, value: Any) -> Text:
    if is_dataclass(value) and not change.is_rule:
        return getattr(value, "name", as_text(change.path[-1]))
    plain = plain_value(value)
    if plain in (None, "", [], {}):
        return as_text("—")
    # A paragraph for each rule of a list, without its brackets.
    rules = plain if isinstance(plain, list) else [plain]
    if all(isinstance(each, dict) for each in rules):
        texts = [value_text(criteria, {key: each for key, each in rule.items() if key != "name"}) for rule in rules]
        return joined([Text(each.en[1:-1], each.es[1:-1]) for each in texts], "\n\n")
    if isinstance(plain, list) and all(isinstance(each, str) for each in plain):
        return joined([value_text(criteria, each) for each in plain])
    return with_unit(value_text(criteria, plain), key_name(change.path[-1])[1])
