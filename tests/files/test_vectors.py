import json
import struct
import zipfile

import ezdxf
import numpy as np
import pytest
import shapely
from geodata import UTM, gpx_points, local, moved, placemark, refusal, write_gpx, write_kml, write_layer, write_lines
from plantillado.core.errors import InputError
from plantillado.core.files import vector_readers, vectors
from plantillado.core.files.points import read_points
from plantillado.core.files.vectors import VectorLayer, read_layers
from plantillado.core.files.wkb import to_geometries
from pyproj import CRS
from reference import terrain_file

LINE = local((0, 0), (100, 50))
DEGREES = [(-76.6, 2.4), (-76.59, 2.41)]
both = pytest.mark.usefixtures("each_reader")


@pytest.mark.parametrize("name", ["popayan_osm_roads.gpkg", "wake_nc_streams.gpkg", "plainfield_wi_lakes.gpkg"])
def test_the_readers_agree_on_real_layers(name, monkeypatch):
    pytest.importorskip("osgeo.ogr")
    layers = []
    for reader in (vector_readers.PyogrioReader, vector_readers.OgrReader):
        monkeypatch.setattr(vectors, "open_vector", reader)
        layers += read_layers(terrain_file(name))
    first, second = layers
    assert CRS(first.crs_wkt) == CRS(second.crs_wkt)
    assert shapely.equals_exact(first.geometries, second.geometries).all()
    np.testing.assert_equal(first.fields, second.fields)


@both
@pytest.mark.parametrize("suffix", ["gpkg", "shp", "geojson", "fgb"])
def test_geometry_fields_and_blanks(tmp_path, suffix):
    fields = {"nombre": ["Cañón", None], "ancho": [7.5, np.nan], "carriles": [2, 4]}
    path = write_layer(tmp_path / f"vías.{suffix}", [shapely.LineString(LINE)] * 2, fields=fields)
    (layer,) = read_layers(path)
    layer = layer.take(np.argsort(layer.fields["carriles"]))
    assert CRS(layer.crs_wkt).to_epsg() == 32618
    assert shapely.get_coordinates(layer.geometries[0]) == pytest.approx(LINE)
    np.testing.assert_equal({name: layer.fields[name].tolist() for name in fields}, fields)


@both
@pytest.mark.parametrize("suffix", ["gpkg", "geojson"])
def test_within_filters_in_another_crs(tmp_path, suffix):
    path = write_lines(tmp_path / f"a.{suffix}", LINE, LINE + 5000, LINE - 5000, n=[1, 2, 3])
    area = shapely.Point(moved(LINE + 5000, UTM, 4326)[0]).buffer(0.001)
    assert read_layers(path, within=(area, "EPSG:4326"))[0].fields["n"].tolist() == [2]
    assert len(read_layers(path, within=(shapely.box(-75, 3, -74, 4), "EPSG:4326"))[0].geometries) == 0


@both
def test_geojson_in_metres_that_names_no_crs_is_not_filtered_away_as_degrees(tmp_path):
    (tmp_path / "a.geojson").write_text(shapely.to_geojson(shapely.LineString(LINE)))
    (layer,) = read_layers(tmp_path / "a.geojson", within=(shapely.box(-77, 2, -76, 3), "EPSG:4326"))
    assert (layer.crs_wkt, len(layer.geometries)) == (None, 1)


@both
def test_qgis_sources(tmp_path):
    path = write_layer(
        tmp_path / "a.gpkg", [shapely.LineString(LINE), shapely.Point(LINE[0])], fields={"n": [1, 2]}, layer="one"
    )
    write_layer(path, [shapely.Point(LINE[0]), None], layer="two")
    assert [(layer.name, len(layer.geometries)) for layer in read_layers(path)] == [("one", 2), ("two", 1)]
    assert [layer.name for layer in read_layers(f"{path}|layername=Two")] == ["two"]
    assert read_layers(f'{path}|layername=one|subset="n" = 2')[0].fields["n"].tolist() == [2]
    assert read_layers(f"{path}|layerid=0|geometrytype=LineString")[0].fields["n"].tolist() == [1]
    assert "Did you mean two?" in refusal(read_layers, f"{path}|layername=tow")
    assert "cannot be read" in refusal(read_layers, f"{path}|layername=one|subset=missing = 2")
    assert "several layers (one, two)" in refusal(read_points, path)
    assert read_points(path, prefer=["two"]).name == "two"


@both
@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
def test_a_shapefile_that_names_no_encoding(tmp_path, encoding):
    path = write_layer(tmp_path / "a.shp", [shapely.Point(LINE[0])], fields={"dueño": ["Muñoz"]}, encoding=encoding)
    path.with_suffix(".cpg").unlink()
    assert read_layers(path)[0].fields["dueño"].tolist() == ["Muñoz"]


@both
def test_a_zipped_shapefile(tmp_path):
    write_lines(tmp_path / "a.shp", LINE)
    with zipfile.ZipFile(tmp_path / "sent.zip", "w") as archive:
        for part in tmp_path.glob("a.*"):
            archive.write(part, f"folder/{part.name}")
    assert read_layers(tmp_path / "sent.zip")[0].geometries[0].equals(shapely.LineString(LINE))


@both
@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp1252", "utf-16"])
def test_json_and_kml_in_other_encodings(tmp_path, encoding):
    feature = {"type": "Feature", "properties": {"Name": "Río"}, "geometry": {"type": "Point", "coordinates": [1, 2]}}
    (tmp_path / "a.geojson").write_text(json.dumps(feature, ensure_ascii=False), encoding=encoding)
    kml = write_kml(tmp_path / "a.kml", placemark("Río", DEGREES))
    kml.write_text(kml.read_text("utf-8"), encoding=encoding)
    for path in (tmp_path / "a.geojson", kml):
        assert read_layers(path)[0].fields["Name"].tolist() == ["Río"]


@both
def test_kmz_folders_and_gpx_layers(tmp_path):
    folders = "".join(f"<Folder><name>{name}</name>{placemark(name, DEGREES)}</Folder>" for name in "AB")
    with zipfile.ZipFile(tmp_path / "a.kmz", "w") as archive:
        archive.write(write_kml(tmp_path / "doc.kml", folders), "doc.kml")
    assert [layer.name for layer in read_layers(tmp_path / "a.kmz") if len(layer.geometries)] == ["A", "B"]
    gpx = write_gpx(tmp_path / "a.gpx", gpx_points("wpt", DEGREES) + f"<rte>{gpx_points('rtept', DEGREES)}</rte>")
    assert {layer.name: len(layer.geometries) for layer in read_layers(gpx)} == {
        "waypoints": 2,
        "routes": 1,
        "tracks": 0,
    }


@both
def test_dxf_layers_without_paper_space(tmp_path):
    drawing = ezdxf.new()
    drawing.modelspace().add_lwpolyline(LINE, dxfattribs={"layer": "VÍAS"})
    drawing.modelspace().add_point(LINE[0], dxfattribs={"layer": "POSTES"})
    drawing.layout().add_line((0, 0), (1, 1))
    drawing.saveas(tmp_path / "a.dxf")
    (layer,) = read_layers(tmp_path / "a.dxf")
    assert (layer.crs_wkt, layer.fields["Layer"].tolist()) == (None, ["VÍAS", "POSTES"])
    assert read_layers(f"{tmp_path}/a.dxf|layername=postes")[0].geometries[0].geom_type == "Point"


@both
def test_osm_tags_become_fields(tmp_path):
    nodes = "".join(f'<node id="{n + 1}" lat="{y}" lon="{x}"/>' for n, (x, y) in enumerate(DEGREES))
    way = '<way id="9"><nd ref="1"/><nd ref="2"/><tag k="power" v="line"/><tag k="voltage" v="115000"/></way>'
    (tmp_path / "a.osm").write_text(f'<?xml version="1.0"?><osm version="0.6">{nodes}{way}</osm>')
    (lines,) = [layer for layer in read_layers(tmp_path / "a.osm") if len(layer.geometries)]
    assert (lines.fields["power"][0], lines.fields["voltage"][0]) == ("line", "115000")


def test_a_layer_in_memory_is_filtered_and_gets_its_tags():
    geometries = np.array([shapely.Point(LINE[0]), None, shapely.Point(0, 0)])
    layer = VectorLayer("memory", "a", UTM, geometries, {"tags": np.array(['{"building": "yes"}', None, None])})
    (read,) = read_layers(layer, within=(shapely.LineString(LINE), UTM))
    assert read.fields["building"].tolist() == ["yes"]
    assert list(layer.fields) == ["tags"]


def test_shapes_that_geos_refuses_are_kept():
    corners = struct.pack("<6d", 0, 0, 4, 0, 0, 3)
    open_ring = struct.pack("<BIII", 1, 3, 1, 3) + corners
    one_point_line = struct.pack("<BII2d", 1, 2, 1, 5, 6)
    mesh = struct.pack("<BII", 1, 16, 1) + struct.pack("<BIII", 1, 17, 1, 3) + corners
    ring, line, triangles = to_geometries(np.array([open_ring, one_point_line, mesh], dtype=object))
    assert (ring.area, line.wkt, triangles.area) == (6, "POINT (5 6)", 6)


@both
@pytest.mark.parametrize("suffix", ["gpkg", "shp", "geojson", "kml", "kmz", "gpx", "dxf", "zip"])
@pytest.mark.parametrize("content", [b"", b"{<not a layer"])
def test_a_broken_file_gets_a_message(tmp_path, suffix, content, capfd):
    (tmp_path / f"a.{suffix}").write_bytes(content)
    assert f"a.{suffix}: cannot be read as a vector layer" in refusal(read_layers, tmp_path / f"a.{suffix}")
    assert capfd.readouterr().err == ""


@both
def test_a_shapefile_cut_short_is_not_read_in_part(tmp_path):
    path = write_lines(tmp_path / "a.shp", *[LINE + n for n in range(50)])
    path.write_bytes(path.read_bytes()[:2000])
    assert "cannot be read" in refusal(read_layers, path)


def test_only_local_files_of_known_formats(tmp_path):
    assert "no such file" in refusal(read_layers, "/vsimem/a.gpkg")
    for name, message in (("a.dwg", "Save the drawing as DXF"), ("a.pdf", "not a vector format")):
        (tmp_path / name).touch()
        assert message in refusal(read_layers, tmp_path / name)


@both
def test_too_many_features(tmp_path, monkeypatch):
    monkeypatch.setattr(vectors, "MAX_FEATURES", 2)
    assert "limit of 2 features" in refusal(read_layers, write_lines(tmp_path / "a.gpkg", LINE, LINE, LINE))


@both
@pytest.mark.parametrize(("feature", "shape"), [("feature", "Point"), ("Feature ", "Point"), ("Feature", "Punto")])
def test_no_geojson_feature_is_lost_in_silence(tmp_path, feature, shape):
    def collection(*features):
        listed = [{"type": kind, "properties": {"geometry": {}}, "geometry": each} for kind, each in features]
        (tmp_path / "casas.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": listed}))
        return tmp_path / "casas.geojson"

    good = ("Feature", {"type": "Point", "coordinates": DEGREES[0]})
    assert len(read_layers(collection(good, ("Feature", None)))[0].geometries) == 1
    faulty = collection(good, (feature, {"type": shape, "coordinates": DEGREES[1]}))
    try:
        assert len(read_layers(faulty)[0].geometries) == 2  # some builds of GDAL forgive it
    except InputError as error:
        assert "cannot be read" in error.text.en


def test_an_accent_stored_apart_joins_its_letter(tmp_path):
    path = write_layer(tmp_path / "vias.gpkg", [shapely.LineString(LINE)], fields={"nombre": ["Can\u0303o\u0301n"]})
    assert read_layers(path)[0].fields["nombre"].tolist() == ["Cañón"]
