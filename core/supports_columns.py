"""The headers of a supports file, and the warning for those that are not read."""

import re
from collections import Counter
from collections.abc import Collection
from dataclasses import replace

from .files.coordinates import COORDINATES
from .files.layer import SHAPEFILE_LETTERS, plain
from .files.tables import NUMBER, STATION, Columns, Table
from .language import Text

_POLE = re.compile(r"(?i)\D*\d\d\s*m?\s*[x×]\s*\d[.,]?\d{2,3}\s*(kgf?|dan)?")
# What GeoPackage, KML and DXF add to every feature.
_OF_THE_FORMAT = {"fid", "tessellate", "extrude", "visibility", "altitudemode", "draworder", "icon"}
_OF_THE_FORMAT |= {"layer", "subclasses", "entityhandle", "linetype", "paperspace"}


def _counts(*things: str) -> list[str]:
    counts = ("number of", "numero de", "no de", "nro de", "num de", "# de", "cantidad de", "cant de")
    return [f"{count} {thing}" for thing in things for count in counts]


def _with_short_forms(columns: Columns) -> Columns:
    """Each header also without its "de", and as a shapefile cuts it unless that could be another column's."""
    whole = {
        column: list(dict.fromkeys([*names, *(re.sub(" del? ", " ", name) for name in names)]))
        for column, names in columns.items()
    }
    cut = {column: sorted({name[:SHAPEFILE_LETTERS].strip() for name in names}) for column, names in whole.items()}
    claims = Counter(name for names in cut.values() for name in names)
    return {
        column: [*names, *(name for name in cut[column] if claims[name] == 1 and not name.endswith((" de", " del")))]
        for column, names in whole.items()
    }


# A header goes to the first column that claims it.
_DESCRIBING: Columns = {
    "label": ("label", "etiqueta", "name", "nombre", "rotulo", "placa"),
    "assembly": ("assembly", "armado", "code", "codigo", "codigo de armado", "tipo de armado", "conjunto"),
    "structure": ("structure", "estructura", "tipo de estructura", "tipo de torre"),
    "function": ("function", "funcion", "tipo de apoyo", "type", "tipo"),
    "pole": ("pole", "poste", "pole type", "tipo de poste", "body", "cuerpo"),
    "poles": ("poles", "postes", *_counts("poles", "postes")),
    "length": ("pole length", "longitud del poste", "altura del poste", "pole height", "altura del apoyo"),
    "strength": (
        *("strength", "carga de rotura", "strength dan", "resistencia", "rotura", "breaking load", "pole strength"),
        *("carga de ruptura", "ruptura", "resistencia del poste", "capacidad del poste", "capacidad", "carga"),
    ),
    "material": ("material", "pole material", "material del poste"),
    "guy_layout": (
        *("guy layout", "disposicion de retenidas", "disposicion"),
        *("tipo de retenida", "tipo de retenidas", "tipo de templete", "tipo de templetes"),
    ),
    "guy": ("guy", "cable de retenida", "guy cable", "calibre de retenida", "cable de templete", "calibre de templete"),
    "guys": (
        *("guys", "retenidas", "templetes", "retenida", "templete", "riendas", "rienda", "n retenidas", "n templetes"),
        *_counts("guys", "retenidas", "templetes"),
    ),
    "foundation": ("foundation", "cimentacion", "cimiento", "fundacion", "tipo de cimentacion"),
    "double_strings": ("double strings", "cadenas dobles", "doble cadena"),
    "equipment": ("equipment", "equipo", "equipos"),
    "conductor": ("conductor", "tipo de conductor", "calibre del conductor", "conductor de fase", "calibre", "cable"),
    "height": ("height", "altura", "length"),
}
COLUMNS: Columns = {
    "station": STATION,
    **_with_short_forms(_DESCRIBING),
    "description": ("description", "descripcion"),
    "point": ("point", "punto"),
    "tower": ("tower", "torre", *_counts("tower", "torre")),
    "number": ("support", "apoyo", "no de apoyo", "numero de apoyo", *(name for name in NUMBER if name != "n")),
    **COORDINATES,
}


def by_content(table: Table) -> Table:
    """Settle the headers that mean two things: a "longitud" with no latitude, an "apoyo" or "torre" of structures."""
    columns = dict(table.columns)
    if table.has("longitude") and not table.has("latitude") and "longitud" in plain(table.header("longitude")).split():
        columns.setdefault("length", columns.pop("longitude"))
    if table.has("tower"):
        # T-1, T-2 and so on are names; T-6, A+0 or B are types and bodies.
        texts = list(filter(None, table.texts("tower")))
        names = [re.fullmatch(r"([^\d+]*)\d+(?:[.,]0|\s?[A-Za-z])?", text) for text in texts]
        is_numbering = all(names) and len({name[1] for name in names if name}) == 1 and len(set(texts)) == len(texts)
        columns.setdefault("number" if is_numbering else "structure", columns.pop("tower"))
    for column in ("description", "number", "label"):
        texts = list(filter(None, table.texts(column))) if table.has(column) else []
        if texts and "structure" not in columns and all(map(_POLE.fullmatch, texts)):
            columns["structure"] = columns.pop(column)
    return replace(table, columns=columns)


def unread_warnings(table: Table, accounted: Collection[int]) -> list[Text]:
    """Name every column that holds something and has no effect. `accounted` are the places of others not to name."""
    read = {*_DESCRIBING, "station", "number", "point", "stake"} - ({"height"} if table.has("length") else set())
    places = {at for column, at in table.columns.items() if column in read} | set(accounted)
    names = ", ".join(
        f"«{header[:40] or at + 1}»"
        for at, header in enumerate(table.headers)
        if at not in places and plain(header) not in _OF_THE_FORMAT and any(table.texts(at))
    )
    warning = Text(
        f"{table.source}: these columns were not read, and the verdict ignores them: {names}. If one says what a "
        "support is, head it assembly, function, pole, height, strength, material, poles, guys or foundation.",
        f"{table.source}: estas columnas no se leyeron y el resultado no las tiene en cuenta: {names}. Si alguna "
        "describe el apoyo, llámela armado, función, poste, altura, resistencia, material, postes, retenidas o "
        "cimentación.",
    )
    return [warning] if names else []


def row_name(table: Table, row: int) -> Text:
    """The file, the row and the support's name, to open a message."""
    own = replace(table, rows=table.rows[row : row + 1])
    name = next((text for column in ("label", "number") if own.has(column) and (text := own.texts(column)[0])), "")
    return table.place(row) + (f" ({name}): " if name else ": ")
