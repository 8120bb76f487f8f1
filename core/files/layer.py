"""Features in memory, whatever file or program they came from."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from ..arrays import Array
from ..errors import InputError, choose_from

SHAPEFILE_LETTERS = 10  # of a field's name


@dataclass(frozen=True, eq=False)
class VectorLayer:
    source: str  # for messages
    name: str
    crs_wkt: str | None
    geometries: Array  # shapely objects, easting or longitude first, without curves
    # Text is an object array with None for blanks; numbers are numeric arrays with NaN for blanks.
    fields: dict[str, Array] = field(default_factory=dict)

    def take(self, rows: Array) -> "VectorLayer":
        """The features at some indices, or under a mask."""
        fields = {name: np.asarray(values)[rows] for name, values in self.fields.items()}
        return replace(self, geometries=np.asarray(self.geometries, dtype=object)[rows], fields=fields)

    def find_field(self, names: Iterable[str]) -> str | None:
        """The first of these fields that the layer has and fills, whatever its case and accents."""
        own = {plain(name): name for name in reversed(self.fields)}
        found = (own[name] for name in map(plain, names) if name in own)
        return next((name for name in found if any(cell_text(value) for value in self.fields[name])), None)

    def parts(self) -> tuple[Array, Array]:
        """Every single point, line and polygon, and the index of its feature."""
        parts, feature = np.asarray(self.geometries, dtype=object), np.arange(len(self.geometries))
        while (shapely.get_type_id(parts) > shapely.GeometryType.POLYGON).any():
            parts, index = shapely.get_parts(parts, return_index=True)
            feature = feature[index]
        filled = ~shapely.is_empty(parts)
        return parts[filled], feature[filled]


def plain(text: str) -> str:
    """A name without case, accents or punctuation: "Elevación_(m)" is "elevacion m"."""
    bare = "".join(letter for letter in unicodedata.normalize("NFKD", text) if not unicodedata.combining(letter))
    return " ".join(re.findall(r"[^\W_]+|#", bare.casefold()))


def cell_text(value: Any) -> str:
    """A field or cell as the user sees it; blank for None and NaN."""
    if isinstance(value, float | np.floating):
        return "" if np.isnan(value) else f"{value:.15g}"
    return "" if value is None else str(value).strip()


def split_source(source: str | Path) -> tuple[Path, dict[str, str]]:
    """The file and the options of a QGIS data source such as `roads.gpkg|layername=main`."""
    text, _, subset = str(source).partition("|subset=")
    path, *rest = text.split("|")
    options = {key.lower(): value for key, _, value in (item.partition("=") for item in rest)}
    return Path(path), {**options, "subset": subset} if subset else options


def named_layer(path: Path, wanted: str, names: list[str]) -> str:
    """The layer or sheet of a file that the user named, in any case."""
    for name in sorted(names, key=lambda name: name != wanted):
        if name.casefold() == wanted.casefold():
            return name
    missing = InputError(f"{path}: there is no layer {wanted}. ", f"{path}: no existe la capa {wanted}. ")
    raise InputError(missing.text + choose_from(wanted, names))
