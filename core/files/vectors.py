"""The one reader of users' vector files."""

import codecs
import json
import re
import shutil
import tempfile
import zipfile
import zlib
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
import shapely

from ..arrays import Array
from ..errors import InputError
from .coordinates import read_point_table, table_layer
from .crs import check_coordinates, fits_degrees, parse_crs, sidecar_crs, transform_box, usable_crs
from .layer import VectorLayer, named_layer, split_source
from .tables import is_table
from .text import check_file, composed, read_text
from .vector_readers import RawLayer, open_vector
from .wkb import to_geometries

__all__ = ["VectorLayer", "VectorSource", "is_vector", "read_layers", "source_name", "split_source"]

VectorSource: TypeAlias = str | Path | VectorLayer

MAX_FEATURES = 2_000_000
MAX_UNINDEXED_MB = 500
# Read by area, so their size does not matter.
_INDEXED = (".gpkg", ".shp", ".fgb", ".gdb", ".sqlite", ".tab")
_JSON = (".geojson", ".json")
_XML = (".kml", ".gpx", ".osm")
_FORMATS = (*_INDEXED, *_JSON, *_XML, ".kmz", ".dxf", ".geojsonl", ".geojsons", ".pbf", ".mif", ".dgn", ".zip")
# pyogrio takes a path for a URL, and cuts it at these.
_URL_MARKS = re.compile("[!;#?]")
_SIDECARS = (".shx", ".dbf", ".prj", ".cpg", ".gpkg-wal", ".dat", ".map", ".id", ".mid")
# GPX repeats every vertex of its lines in these.
_VERTEX_LAYERS = ("route_points", "track_points")
# The OpenStreetMap keys that bear on a line; GDAL packs most of them into one `other_tags` text.
_OSM_KEY = re.compile(
    "aerialway|aeroway|amenity|barrier|boat|boundary|bridge|building|building:levels|communication|est_width|height|"
    "highway|landuse|lanes|layer|leisure|location|man_made|maxheight|motorboat|name|natural|power|railway|ref|ship|"
    "sport|telecom|tunnel|voltage|water|waterway|wetland|width|tourism|healthcare|shop"
)
_JSON_GEOMETRY = re.compile(rb'"geometry"\s*:\s*\{')
_OSM_TAG = re.compile(r'"((?:[^"\\]|\\.)*)"=>"((?:[^"\\]|\\.)*)"')


def read_layers(source: VectorSource, *, within: tuple[Any, str] | None = None, crs: Any = None) -> list[VectorLayer]:
    """The layers of a local file, or of QGIS's `path|layername=x`, without features that have no geometry.

    `within` is a geometry and its CRS: features outside its bounding box may be left out. A layer with no CRS is
    returned whole, unless `crs` gives it one. A typed table with coordinates is a layer of points.
    """
    if isinstance(source, VectorLayer):
        return [_tidy(source, within, crs)]
    if is_table(source):
        layer = table_layer(read_point_table(source), crs)
        # Points with swapped axes would all fall outside `within`, unnoticed.
        if layer.crs_wkt:
            check_coordinates(layer.source, shapely.get_coordinates(layer.geometries), layer.crs_wkt)
        return [_tidy(layer, within, crs)]
    path, options = split_source(source)
    suffix = path.suffix.lower()
    _check(path, suffix)
    try:
        with tempfile.TemporaryDirectory(prefix="plantillado-", ignore_cleanup_errors=True) as scratch:
            layers = _read(path, _openable(path, Path(scratch)), options, within)
    except (RuntimeError, OSError, zipfile.BadZipFile, zlib.error) as error:
        reason = " ".join(str(error).partition("; It might help")[0].split())[:200]
        raise InputError(
            f"{path}: cannot be read as a vector layer ({reason}). Check that it opens in QGIS, and save it again.",
            f"{path}: no se puede leer como capa vectorial ({reason}). Revise que abra en QGIS y guárdelo de nuevo.",
        ) from error
    return [_tidy(_of_type(layer, options.get("geometrytype", "")), within, crs) for layer in layers]


def is_vector(source: str | Path) -> bool:
    return split_source(source)[0].suffix.lower() in (*_FORMATS, ".dwg")


def source_name(source: VectorSource) -> str:
    return source.source if isinstance(source, VectorLayer) else str(source)


def _check(path: Path, suffix: str) -> None:
    if not (suffix == ".gdb" and path.is_dir()):
        check_file(path, None if suffix in _INDEXED else MAX_UNINDEXED_MB)
    if suffix == ".dwg":
        raise InputError(
            f"{path}: DWG cannot be read. Save the drawing as DXF.",
            f"{path}: no se puede leer DWG. Guarde el dibujo como DXF.",
        )
    if suffix not in _FORMATS:
        raise InputError(
            f"{path}: not a vector format. Use GeoPackage, shapefile, GeoJSON, KML, KMZ, GPX, DXF, CSV or XLSX.",
            f"{path}: no es un formato vectorial. Use GeoPackage, shapefile, GeoJSON, KML, KMZ, GPX, DXF, CSV o XLSX.",
        )


def _openable(path: Path, scratch: Path) -> str:
    """What to hand to GDAL: the file itself, or a copy in a form that every build of it reads."""
    readable = path.resolve()
    if _URL_MARKS.search(str(readable)) and path.is_file():
        for part in path.parent.iterdir():
            if part == path or (part.stem == path.stem and part.suffix.lower() in _SIDECARS):
                shutil.copyfile(part, scratch / _URL_MARKS.sub("_", part.name))
        readable = scratch / _URL_MARKS.sub("_", path.name)
    if path.suffix.lower() == ".zip":
        return _zipped_shapefiles(path, readable)
    if path.suffix.lower() == ".kmz":
        readable = _unpacked_kml(readable, scratch)
    if path.suffix.lower() == ".shp":
        with open(path, "rb") as file:
            # Some readers give the features past the cut no geometry, and no error.
            if 2 * int.from_bytes(file.read(28)[24:], "big") > path.stat().st_size:
                raise RuntimeError("the file is cut short")
    if readable.suffix.lower() in _JSON + _XML and not _is_clean_utf8(readable):
        text = re.sub(r"^<\?xml[^>]*\?>", '<?xml version="1.0"?>', read_text(readable, MAX_UNINDEXED_MB).strip())
        readable = scratch / readable.name
        readable.write_text(text, encoding="utf-8")
    return str(readable)


def _members(archive: zipfile.ZipFile, suffix: str) -> list[str]:
    if sum(member.file_size for member in archive.infolist()) > 4e6 * MAX_UNINDEXED_MB:
        raise RuntimeError(f"over {4 * MAX_UNINDEXED_MB} MB unpacked")
    return [name for name in archive.namelist() if name.lower().endswith(suffix) and "__MACOSX" not in name]


def _zipped_shapefiles(path: Path, readable: Path) -> str:
    with zipfile.ZipFile(readable) as archive:
        folders = {name.rpartition("/")[0] for name in _members(archive, ".shp")}
    if len(folders) != 1:
        raise InputError(
            f"{path}: a ZIP must hold shapefiles in one folder. Unpack it and give the layer's own file.",
            f"{path}: un ZIP debe contener shapefiles en una carpeta. Descomprímalo e indique la capa.",
        )
    return f"/vsizip/{readable.as_posix()}/{folders.pop()}".rstrip("/")


def _unpacked_kml(path: Path, scratch: Path) -> Path:
    """A KMZ's only document, since GDAL opens the archive itself only when it is built with LIBKML."""
    with zipfile.ZipFile(path) as archive:
        documents = _members(archive, ".kml")
        if len(documents) != 1:
            return path
        unpacked = scratch / f"{path.stem}.kml"
        with archive.open(documents[0]) as source, open(unpacked, "wb") as target:
            shutil.copyfileobj(source, target)
    return unpacked


def _is_clean_utf8(path: Path) -> bool:
    decoder = codecs.getincrementaldecoder("utf-8")()
    with open(path, "rb") as file:
        head = file.read(100)
        if head[:1] not in (b"{", b"<") or b"\0" in head or re.search(rb"(?i)encoding=.(?!utf-8)", head):
            return False
        file.seek(0)
        try:
            while block := file.read(1 << 20):
                last = decoder.decode(block)
        except UnicodeDecodeError:
            return False
    return not last.endswith(("\x1a", "\0"))


def _read(path: Path, opened: str, options: dict[str, str], within: tuple[Any, str] | None) -> list[VectorLayer]:
    reader, suffix = open_vector(opened), path.suffix.lower()
    # Asking for the names would parse these once more, and they have one layer.
    single = suffix in (*_JSON, ".dxf")
    names = [path.stem] if single else _chosen(path, reader.layer_names(), options)
    layers = []
    for name in names:
        box = _box(within, usable_crs(reader.crs(name))) if within and suffix in _INDEXED else None
        raw = reader.read(None if single else name, box, options.get("subset"), MAX_FEATURES + 1)
        layers.append(_layer(f"{path}|layername={name}" if len(names) > 1 else str(path), name, raw))
    if suffix in _JSON and "subset" not in options:
        _check_none_skipped(path, Path(opened), layers[0])
    if suffix == ".dxf":
        return [_drawing(path, layers[0], options.get("layername", "entities"))]
    return layers


def _check_none_skipped(path: Path, opened: Path, layer: VectorLayer) -> None:
    """GDAL passes over a GeoJSON feature with a misspelt type, and says nothing."""
    read, data = int((~shapely.is_missing(layer.geometries)).sum()), opened.read_bytes()
    if sum(1 for _ in _JSON_GEOMETRY.finditer(data)) <= read:
        return
    try:
        shapes = [feature.get("geometry") or {} for feature in json.loads(data)["features"]]
        written = sum(bool(shape.get("coordinates") or shape.get("geometries")) for shape in shapes)
    except (ValueError, LookupError, AttributeError, TypeError):
        return  # not a plain collection, so the count says nothing
    if written > read:
        raise InputError(
            f'{path}: {written - read} of its {written} features cannot be read. Each needs "type": "Feature", and a '
            'geometry whose type is such as "Point", "LineString" or "Polygon".',
            f'{path}: no se pueden leer {written - read} de sus {written} entidades. Cada una necesita "type": '
            '"Feature" y una geometría de tipo "Point", "LineString", "Polygon" o similar.',
        )


def _chosen(path: Path, names: list[str], options: dict[str, str]) -> list[str]:
    if "layername" in options:
        return [named_layer(path, options["layername"], names)]
    if options.get("layerid", "").isdecimal() and int(options["layerid"]) < len(names):
        return [names[int(options["layerid"])]]
    return [name for name in names if not (path.suffix.lower() == ".gpx" and name in _VERTEX_LAYERS)]


def _drawing(path: Path, layer: VectorLayer, wanted: str) -> VectorLayer:
    """A DXF's model space, or one of its CAD layers, with the CRS of a .prj file beside it."""
    if "PaperSpace" in layer.fields:
        layer = layer.take(layer.fields["PaperSpace"] != 1)
    if wanted != "entities":
        name = named_layer(path, wanted, sorted(set(layer.fields["Layer"])))
        layer = replace(layer.take(layer.fields["Layer"] == name), name=name)
    return replace(layer, crs_wkt=layer.crs_wkt or sidecar_crs(path))


def _layer(source: str, name: str, raw: RawLayer) -> VectorLayer:
    if len(raw.wkb) > MAX_FEATURES:
        raise InputError(
            f"{source}: the layer is over the limit of {MAX_FEATURES} features. Clip it to the line's surroundings.",
            f"{source}: la capa supera el límite de {MAX_FEATURES} entidades. Recórtela al entorno de la línea.",
        )
    names = _repaired(np.array(list(raw.fields), dtype=object))
    columns = [_repaired(values) if values.dtype == object else values for values in raw.fields.values()]
    fields = dict(zip(names, columns, strict=True))
    return VectorLayer(source, name, usable_crs(raw.crs), to_geometries(raw.wkb), fields)


def _repaired(values: Array) -> Array:
    """Text of a shapefile that names no encoding, which GDAL passes on as bytes or reads as Latin-1."""
    for index, value in enumerate(values):
        if isinstance(value, str) and not value.isascii():
            with suppress(UnicodeError):
                data = value.encode("latin-1", "surrogateescape")
                values[index] = data.decode("latin-1")
                values[index] = data.decode("utf-8")
            values[index] = composed(values[index])
    return values


def _of_type(layer: VectorLayer, geometry_type: str) -> VectorLayer:
    for dimensions, word in enumerate(("point", "line", "polygon")):
        if word in geometry_type.lower():
            return layer.take(shapely.get_dimensions(layer.geometries) == dimensions)
    return layer


def _box(within: tuple[Any, str] | None, crs_wkt: str | None) -> tuple[float, float, float, float] | None:
    return transform_box(within[0].bounds, within[1], crs_wkt) if within and crs_wkt else None


def _tidy(layer: VectorLayer, within: tuple[Any, str] | None, crs: Any) -> VectorLayer:
    geometries = np.asarray(layer.geometries, dtype=object)
    keep = ~(shapely.is_missing(geometries) | shapely.is_empty(geometries))
    west, south, east, north = shapely.bounds(geometries).reshape(-1, 4).T
    crs_wkt = usable_crs(layer.crs_wkt)
    # GeoJSON that names no CRS claims degrees, whatever it holds.
    if crs_wkt and parse_crs(crs_wkt).is_geographic and not fits_degrees(west[keep], south[keep]):
        crs_wkt = None
    if crs and not crs_wkt:
        crs_wkt = parse_crs(crs).to_wkt()
    if box := _box(within, crs_wkt):
        keep &= (east >= box[0]) & (north >= box[1]) & (west <= box[2]) & (south <= box[3])
    layer = layer.take(keep)
    return replace(layer, crs_wkt=crs_wkt, fields=_with_osm_tags(layer.fields))


def _with_osm_tags(fields: dict[str, Array]) -> dict[str, Array]:
    for packed in [fields[name] for name in ("other_tags", "all_tags", "tags") if name in fields]:
        for row, text in enumerate(packed):
            for key, value in _tags(text):
                if _OSM_KEY.fullmatch(key):
                    if key not in fields:
                        fields[key] = np.full(len(packed), None, dtype=object)
                    if fields[key][row] is None:
                        fields[key][row] = str(value)
    return fields


def _tags(text: Any) -> list[tuple[str, Any]]:
    if not isinstance(text, str):
        return []
    if text.startswith("{"):
        with suppress(ValueError):
            return list(json.loads(text).items())
    return [(key, value.replace('\\"', '"')) for key, value in _OSM_TAG.findall(text)]
