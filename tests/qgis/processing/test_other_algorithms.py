"""Profiles, alternatives and calculations through Processing."""

import json
import math
from array import array
from pathlib import Path

import pytest
from osgeo import gdal, osr
from plantillado.core.cli import main
from plantillado.core.demo import DEM
from plantillado.core.storage import load_design, save_design
from pyproj import Geod, Transformer
from qgis.core import QgsProcessingException, QgsProject, QgsVectorLayer
from qgis_algorithms import QUICK, SHORT_ROUTE, Log, add_line, line_layer, run, write_route
from tower_lines import hilly

pytestmark = pytest.mark.usefixtures("provider")
EXAMPLES = DEM.parents[1]
CABLE = {"SPAN": 150, "AREA": 62.44, "MODULUS": 8100, "EXPANSION": 19.1e-6, "TENSION": 250, "TEMPERATURE": 20}
CABLE |= {"LOAD": 0.212, "TO_TEMPERATURE": 50, "TO_LOAD": 0.3}


def test_the_profile_of_a_plane_is_that_plane(tmp_path):
    """It rises 10 % to the east and 20 % to the north. The route runs east from a UTM central meridian."""
    dem = gdal.GetDriverByName("GTiff").Create(str(tmp_path / "plane.tif"), 60, 20, 1, gdal.GDT_Float64)
    dem.SetGeoTransform((499_900, 10, 0, 270_100, 0, -10))
    utm = osr.SpatialReference()
    utm.ImportFromEPSG(32618)
    dem.SetSpatialRef(utm)
    heights = [1000 + 0.1 * (10 * column - 95) + 0.2 * (95 - 10 * row) for row in range(20) for column in range(60)]
    dem.GetRasterBand(1).WriteRaster(0, 0, 60, 20, array("d", heights).tobytes())
    del dem
    route = QgsVectorLayer("LineString?crs=EPSG:32618", "route", "memory")
    add_line(route, [(500_000, 270_000), (500_300, 270_000)])
    values = {"SPACING": 100, "OFFSET": 10, "START_STATION": "1000", "OUTPUT": "TEMPORARY_OUTPUT"}
    run("profile", load=True, ROUTE=route, DEM=str(tmp_path / "plane.tif"), **values)
    (layer,) = QgsProject.instance().mapLayers().values()
    points = list(layer.getFeatures())
    assert [point["station_m"] for point in points] == pytest.approx([1000, 1100, 1200, 1300, 1000 + 300 / 0.9996])
    for point in points:
        ground_m = 1000 + 0.1 * 0.9996 * (point["station_m"] - 1000)
        found = point["left_m"], point["ground_m"], point["right_m"], point.geometry().constGet().z()
        assert found == pytest.approx((ground_m + 2, ground_m, ground_m - 2, ground_m), abs=0.01)
    assert layer.attributeAlias(2) == "Ground on the left (m)"


def test_a_profile_of_several_routes_asks_for_one():
    routes = line_layer({"Norte": SHORT_ROUTE[:2], "Sur": [(-84.17, 36.607), (-84.168, 36.606)]})
    with pytest.raises(QgsProcessingException, match=r"several routes \(Norte, Sur\)"):
        run("profile", ROUTE=routes, DEM=str(DEM), OUTPUT="memory:")
    results = run("profile", ROUTE=routes, DEM=str(DEM), ROUTE_NAME="Norte", OUTPUT="memory:")
    assert results["LENGTH_M"] == pytest.approx(Geod(ellps="WGS84").inv(*SHORT_ROUTE[0], *SHORT_ROUTE[1])[2], abs=0.01)


def test_sag_and_tension_keep_the_cables_unstretched_length():
    def unstretched_m(tension_dan, load_dan_m, temperature_c):
        parameter_m = tension_dan / load_dan_m
        length_m = 2 * parameter_m * math.sinh(75 / parameter_m)
        return length_m / (1 + tension_dan / (62.44 * 8100) + 19.1e-6 * temperature_c)

    results = run("sagtension", **CABLE)
    assert unstretched_m(results["TENSION_DAN"], 0.3, 50) == pytest.approx(unstretched_m(250, 0.212, 20), abs=0.001)
    assert results["SAG_M"] == pytest.approx(0.3 * 150**2 / (8 * results["TENSION_DAN"]), rel=0.002)


@pytest.mark.parametrize(("change", "said"), [({"EXPANSION": 19.1}, "0 to 0.0001"), ({"AREA": None}, "give a value")])
def test_sag_and_tension_refuse_a_wrong_or_missing_number(change, said):
    with pytest.raises(QgsProcessingException, match=said):
        run("sagtension", **CABLE | change)


@pytest.mark.parametrize(
    ("name", "sample"),
    [
        ("foundation", "foundation/footing.toml"),
        ("substation", "substation/circuit-breaker.toml"),
        ("electrical", "electrical/ceo-34.5.toml"),
        ("earthing", "electrical/ceo-34.5.toml"),
        ("lightning", "electrical/ceo-34.5.toml"),
    ],
)
def test_a_calculation_writes_what_its_command_writes(name, sample, tmp_path):
    results = run(name, INPUT=str(EXAMPLES / sample), LANGUAGE="en", OUTPUT=str(tmp_path / "qgis"))
    status = main([name, str(EXAMPLES / sample), "--out", str(tmp_path / "cli"), "--language", "en"])
    written = json.loads(Path(results["RESULT"]).read_text())
    assert written == json.loads((tmp_path / "cli" / f"{name}.json").read_text())
    assert results["COMPLIANT"] is (status == 0 and written.get("status", "complies") == "complies")
    assert Path(results["REPORT"]).read_bytes().startswith(b"PK")


def test_a_study_on_assumed_inputs_is_not_said_to_comply(tmp_path):
    saved = run("design", ROUTE=write_route(tmp_path / "route.geojson"), OUTPUT=str(tmp_path), **QUICK)["DESIGN"]
    results = run("earthing", INPUT=saved, OUTPUT=str(tmp_path))
    assert results["STATUS"] != "complies"
    assert results["COMPLIANT"] is False


def test_the_best_of_a_comparison_is_the_cheapest_design(tmp_path):
    values = {"ROUTE": write_route(tmp_path / "route.geojson"), "DEM": str(DEM), "METHOD": "template", "DAMPERS": "no"}
    results = run("compare", CONDUCTORS="partridge, raven", OUTPUT=str(tmp_path), **values)
    saved = {
        name: run("design", CONDUCTOR=name, OUTPUTS="data", OUTPUT=str(tmp_path / name), **values)["DESIGN"]
        for name in ("partridge", "raven")
    }
    costs = {name: load_design(path).analysis.total_cost for name, path in saved.items()}
    assert (results["BEST_CONDUCTOR"], results["BEST_DAMPERS"]) == (min(costs, key=costs.get), "no")
    assert results["TOTAL_COST"] == pytest.approx(min(costs.values()))
    assert len(Path(results["TABLE"]).read_text().splitlines()) == 3


def test_a_proposed_route_joins_its_points_in_any_crs(tmp_path):
    start, via, end = SHORT_ROUTE
    east_m, north_m = Transformer.from_crs(4326, 3857, always_xy=True).transform(*end)
    (tmp_path / "via.csv").write_text(f"lon,lat\n{via[0]},{via[1]}\n")
    ends = {"FROM": f"{start[0]},{start[1]}", "TO": f"{east_m},{north_m} [EPSG:3857]", "VIA": str(tmp_path / "via.csv")}
    results = run("route", ALTERNATIVES=1, CRS="EPSG:4326", OUTPUT=str(tmp_path / "out"), **ends, **QUICK)
    (feature,) = json.loads(Path(results["ROUTES_LAYER"]).read_text())["features"]
    vertices = feature["geometry"]["coordinates"]
    assert [*vertices[0], *vertices[-1]] == pytest.approx([*start, *end], abs=1e-6)
    assert min(math.dist(vertex, via) for vertex in vertices) < 1e-6
    assert Path(results["DESIGN"]) == tmp_path / "out" / "1" / "design.gpkg"


@pytest.mark.parametrize(
    ("start", "said"), [(None, "both end points"), ("4599500,1829000", "not a point"), ("x", "not a point")]
)
def test_routes_need_two_real_points(start, said, tmp_path):
    with pytest.raises(QgsProcessingException, match=said):
        run("route", FROM=start, TO="-84.18,36.61", OUTPUT=str(tmp_path), **QUICK)


def test_the_example_complies():
    log = Log()
    assert run("demo", log, OUTPUTS="data", OUTPUT="TEMPORARY_OUTPUT")["COMPLIANT"] is True
    assert not log.errors


def test_the_foundations_of_a_design_of_towers(tmp_path):
    save_design(hilly(), tmp_path / "design.gpkg")
    results = run("foundation", INPUT=str(tmp_path / "design.gpkg"), OUTPUT=str(tmp_path / "out"))
    assert results["COMPLIANT"]
    assert len(json.loads(Path(results["RESULT"]).read_text(encoding="utf-8"))["towers"]) == len(hilly().layout)
    results = run("foundation", INPUT=str(tmp_path / "design.gpkg"), TOWER="1, 2", OUTPUT=str(tmp_path / "out"))
    assert len(json.loads(Path(results["RESULT"]).read_text(encoding="utf-8"))["towers"]) == 2


def test_an_own_route_that_misses_a_waypoint_is_pointed_out(tmp_path):
    (tmp_path / "via.csv").write_text("lon,lat\n-84.1820,36.6135\n")
    log, route = Log(), write_route(tmp_path / "route.geojson")
    values = {"ROUTE": route, "VIA": str(tmp_path / "via.csv"), "CRS": "EPSG:4326", "ALTERNATIVES": 1}
    run("route", log, OUTPUT=str(tmp_path / "out"), **values, **QUICK)
    assert any("misses waypoint 1" in each for each in log.warnings)


def test_a_comparison_says_why_its_best_fails(tmp_path):
    (tmp_path / "casas.csv").write_text("lon,lat,clase\n-84.18325,36.61225,casa\n")
    log, route = Log(), write_route(tmp_path / "route.geojson")
    values = {"ROUTE": route, "DEM": str(DEM), "METHOD": "template", "DAMPERS": "no", "CONDUCTORS": "raven"}
    results = run("compare", log, OBSTACLES=[str(tmp_path / "casas.csv")], OUTPUT=str(tmp_path), **values)
    assert results["COMPLIANT"] is False
    assert any("building" in each for each in log.warnings)
    assert "DOES NOT COMPLY" in log.errors[0]
