"""Supports as people list them, and our own outputs read back."""

import shutil
from dataclasses import replace

import numpy as np
import pytest
import shapely
from corridors import ORIGIN, layer_of
from lines import criteria_of, messages, rolling, rules, turning
from plantillado.core.design import check_line, design_line
from plantillado.core.errors import InputError
from plantillado.core.export.features import design_layer
from plantillado.core.export.stakeout import write_stakeout
from plantillado.core.layout import Structure
from plantillado.core.storage import save_design
from plantillado.core.supports_file import read_supports
from plantillado.core.terrain.route_files import RouteOptions, read_routes

LINE = turning(200, 20)
STATIONS = (0, 100, 200, 300, 400)


@pytest.fixture
def read(tmp_path):
    def read(*rows, standard="ceo-34.5", encoding="utf-8", crs=None, warnings=None):
        (tmp_path / "apoyos.csv").write_text("\n".join(rows) + "\n", encoding=encoding)
        return read_supports(tmp_path / "apoyos.csv", LINE, criteria_of(standard), crs, warnings)

    return read


def checked(supports):
    return check_line(LINE, criteria_of(), supports).analysis


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp1252", "utf-16"])
def test_a_spanish_table_in_any_order(read, encoding):
    first, second = read(
        "Línea El Tambo",
        "N°;ABSCISA;Armado;Poste;Retenidas;Cimentación;Equipo",
        "P-2;K0+100,5;tri-al;12 × 750;no;Prismática 0,8 m;transformer-75",
        "P-1;0;TRI-FL;Poste de concreto 12 m × 1050 kgf;alineada;directa;",
        encoding=encoding,
    )
    assert (first.station_m, first.label, first.kept) == (
        0,
        "P-1",
        Structure("TRI-FL", "12x1050", "in-line", "", "direct"),
    )
    assert second.station_m == 100.5
    assert second.kept == Structure("TRI-AL", "12x750", "none", "", "prism-0.8", False, ("transformer-75",))


@pytest.mark.parametrize(
    ("headers", "cells", "kept"),
    [
        ("pole", "12/750", Structure(pole="12x750")),
        ("pole", "PRFV 12 x 510", Structure(pole="frp-12x510")),
        ("Longitud (m);Carga de rotura (kgf)", "14;1050", Structure(pole="14x1050")),
        ("height;strength", "12 m;735 daN", Structure(pole="12x750")),
        ("altura", "11", Structure(pole="11x510")),
        ("structure", "H-AL 14x750", Structure("H-AL", "14x750")),
        ("estructura", "Retención", Structure("TRI-RET")),
        ("function;poles", "anchor;2", Structure("H-ANC")),
        ("guys", "0", Structure(guy_layout="none")),
        ("function;guys", "strain;2,0", Structure("TRI-RET", "", "in-line", "3/8")),
        ("función;retenidas", "retención;2 × 1/2", Structure("TRI-RET", "", "in-line", "1/2")),
        ("pole;guys", "-;", Structure()),
        ("Altura (m);Carga rotura (kgf);Templete", "12;510;NO", Structure("", "12x510", "none")),
        ("Altura;Capacidad;No. retenidas", "12;510;0", Structure("", "12x510", "none")),
        ("Longitud;CARGA_ROTU;N° de templetes", "12;750;0", Structure("", "12x750", "none")),
        ("Tipo", "Concreto 12x510", Structure(pole="12x510")),
        ("Tipo de apoyo", "H-AL 14x750", Structure("H-AL", "14x750")),
        ("Tipo;Altura;Carga", "Fibra;12;510", Structure(pole="frp-12x510")),
        ("Apoyo", "11x510", Structure(pole="11x510")),
        *(("Conductor", name, Structure()) for name in ("RAVEN", "1/0", "3x1/0 ACSR", "ACSR #1/0 AWG")),
    ],
)
def test_ways_to_say_what_a_support_is(read, headers, cells, kept):
    assert read(f"station;{headers}", f"K0+100;{cells}")[0].kept == kept


@pytest.mark.parametrize("code", ["MTF 332-N-1", "mtf332", "MTF 332-R-1"])
def test_the_utilitys_code(read, code):
    assert read("abscisa;código;poste", f"100;{code};PH-12/735", standard="aire-13.2")[0].kept == Structure(
        "HOR-AL", "12x735"
    )


def test_what_is_stated_holds_even_where_it_fails(read):
    rows = ["0;terminal;11;510;0", "100;retención;11;;", "200;alineación;;;", "300;;11;510;", "400;;;;1"]
    analysis = checked(read("abscisa;función;altura;resistencia;retenidas", *rows))
    first, second, corner, fourth, last = analysis.supports
    assert (first.support.structure.pole, first.poles, first.guy_count) == ("11x510", 1, 0)
    assert (second.function, second.shape.length_m, corner.function) == ("strain", 11, "tangent")
    assert (fourth.support.structure.pole, fourth.poles, last.guy_count) == ("11x510", 1, 1)
    assert {(each.rule, each.support) for each in analysis.errors} >= {("bending", 0), ("deflection", 2)}


def test_what_is_left_open_is_sized_with_a_warning(read):
    analysis = checked(read("station,height", *(f"{at},12" for at in STATIONS)))
    assert messages(analysis) == []
    assert {(each.shape.length_m, each.poles) for each in analysis.supports} == {(12, 1)}
    assert rules(analysis, "warning") == {"structure-not-given"}


def test_points_move_no_more_than_survey_noise():
    points, warnings = shapely.points([(199.8, 0.1), (-0.3, 0), (97.0, -0.45), (198.5, 0)]), []
    supports = read_supports(layer_of(points, nombre=["c", "a", "b", "d"]), LINE, criteria_of(), None, warnings)
    assert [each.label for each in supports] == ["a", "b", "d", "c"]
    assert [each.station_m for each in supports] == pytest.approx([0, 97, 198.5, 200])
    assert ["row 3 (b): it was moved 0.45 m" in each.en for each in warnings] == [True]
    assert read_supports(layer_of(points[3:]), LINE, criteria_of())[0].station_m == pytest.approx(198.5)
    for stray in ((50, 0.6), (-0.6, 0)):
        with pytest.raises(InputError, match=r"row 2 \(P7\): it is 0.60 m from the route.*--simplify 0"):
            read_supports(layer_of(shapely.points([(100, 0), stray]), name=["P6", "P7"]), LINE, criteria_of())


def test_the_supports_as_their_own_route_keep_their_turns():
    # So many short spans would be simplified as a GPS track.
    layer = layer_of(shapely.points([(60 * at, 4.5 * (at == 2)) for at in range(25)]))
    (route,) = read_routes(layer, RouteOptions(simplify_m=0))
    assert abs(route.deflections_deg).max() == pytest.approx(2 * np.degrees(np.arctan(4.5 / 60)), abs=0.01)


def test_a_typed_station_that_moves_to_a_vertex_is_reported(read):
    warnings = []
    assert read("station;label", "201,5;A", warnings=warnings)[0].station_m == 200
    assert "(A): it was moved 1.50 m" in warnings[0].en


def test_every_column_that_is_not_read_is_named(read):
    warnings = []
    headers = "Apoyo;Abscisa;Altura poste;Altura;Kilos;Vacía;Descripción;Este;Norte"
    read(headers, f"P1;100;12;9;510;;viejo;{ORIGIN[0]};{ORIGIN[1]}", warnings=warnings)
    assert [": «Altura», «Kilos», «Descripción», «Este», «Norte». " in each.es for each in warnings] == [True]


def test_typed_coordinates_hold_over_stations(read):
    rows = "Este,Norte,Abscisa", f"{ORIGIN[0] + 60},{ORIGIN[1]},50"
    assert read(*rows, crs="EPSG:9377")[0].station_m == pytest.approx(60)
    assert read(*rows)[0].station_m == 50
    with pytest.raises(InputError, match="no coordinate system"):
        read("Este,Norte", f"{ORIGIN[0] + 60},{ORIGIN[1]}")


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        (["label;pole", "A;12x750"], "no column station"),
        (["station;label", "K0+500;A"], r"row 2 \(A\): K0\+500.00 is off the route"),
        (["station;label", "50;A", "50,2;B"], r"row 3 \(B\): row 2 is also at"),
        (["station;assembly", "50;TRI-AX"], "row 2: «TRI-AX» is not known"),
        (["station;pole", "50;12x600"], "no pole of the catalogue"),
        (["station;height", "50;10"], "no pole of the catalogue"),
        (["station;height", "50;0"], "above zero"),
        (["station;pole;strength", "50;12x750;510"], "no pole of the catalogue"),
        (["station;assembly;function", "50;TRI-AL;anchor"], "no assembly has"),
        (["station;structure;pole", "50;TRI-AL 12x510;12x750"], "one column says"),
        (["station;function;guys", "50;tangent;7"], "has 7 guys"),
        (["station;Conductor", "50;Partridge"], "row 2: the conductor is «Partridge», but .* Raven"),
        (["station;Calibre", "50;ACSR 4/0"], "the conductor is «ACSR 4/0»"),
        (["station;Calibre", "50;1"], "the conductor is «1»"),
        (["station;Tipo;Poste", "50;Concreto 12x510;14 m"], "one column says"),
        (["station;Tipo", "50;madera"], "«madera» is not known"),
        (["station;foundation", "50;pilote"], "«pilote» is not known"),
    ],
)
def test_refusals_name_the_file_and_the_row(read, rows, words):
    with pytest.raises(InputError, match=f"apoyos.csv.*{words}"):
        read(*rows)


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    design = design_line(turning(330, -35, rolling), criteria_of(), method="template")
    design = design.with_layout(replace(each, label="=A" * (at == 1)) for at, each in enumerate(design.layout))
    path = tmp_path_factory.mktemp("saved") / "design.gpkg"
    save_design(design, path)
    return design, path


def test_our_own_layer_comes_back_as_it_is(saved):
    design, path = saved
    warnings = []
    supports = read_supports(path, design.profile, design.criteria, None, warnings)
    assert warnings == []
    assert [(each.station_m, each.kept, each.label) for each in supports] == [
        (each.station_m, each.structure, each.label) for each in design.layout
    ]
    again = check_line(design.profile, design.criteria, supports)
    assert (again.cost, again.analysis.findings) == (design.cost, ())


@pytest.fixture
def edit(saved, tmp_path):
    ogr = pytest.importorskip("osgeo.ogr")

    def edit(change):
        design, path = saved[0], shutil.copy(saved[1], tmp_path)
        file = ogr.Open(path, 1)
        layer = file.GetLayerByName("supports")
        change(layer, layer.GetFeature(1))
        del layer, file
        return read_supports(path, design.profile, design.criteria)

    return edit


@pytest.mark.parametrize(
    ("fields", "changed"),
    [
        ({"pole": "11x510"}, {"pole": "11x510"}),
        ({"pole": "11x510", "strength_dan": 500.1}, {"pole": "11x510"}),
        ({"structure": "3P-FL 11x750"}, {"assembly": "3P-FL", "pole": "11x750"}),
        ({"assembly": "3P-FL"}, {"assembly": "3P-FL"}),
        ({"poles": 3}, {"assembly": "3P-FL"}),
        ({"guys": 0}, {"guy_layout": "none", "guy": ""}),
        ({"guy_layout": "none"}, {"guy_layout": "none", "guy": ""}),
        ({"guy": "2x3/8", "foundation": "prism-2"}, {"guy": "2x3/8", "foundation": "prism-2"}),
    ],
)
def test_an_edited_field_holds_over_those_left_behind(saved, edit, fields, changed):
    def change(layer, feature):
        for name, value in fields.items():
            feature.SetField(name, value)
        layer.SetFeature(feature)

    assert edit(change)[0].kept == replace(saved[0].layout[0].structure, **changed)


@pytest.mark.parametrize("name", ["attachment_m", "top_m", "ground_m", "deflection_deg", "wind_span_m"])
def test_an_edited_computed_field_is_refused(edit, name):
    def change(layer, feature):
        feature.SetField(name, feature.GetField(name) - 2)
        layer.SetFeature(feature)

    with pytest.raises(InputError, match=f"row 1 .*{name} is .* was saved with .* edit one of: .*strength_dan"):
        edit(change)


@pytest.fixture
def copy(saved, tmp_path):
    """The layer as a shapefile, with fields of its first support changed."""
    gdal = pytest.importorskip("osgeo.gdal")

    def copy(warnings=None, **fields):
        design, path = saved[0], str(tmp_path / "copy.shp")
        file = gdal.VectorTranslate(path, str(saved[1]), layers=["supports"])
        feature = file.GetLayer().GetFeature(0)
        for name, value in fields.items():
            feature.SetField(name, value)
        file.GetLayer().SetFeature(feature)
        del file
        return read_supports(path, design.profile, design.criteria, None, warnings)

    return copy


def test_a_copy_comes_back_and_names_its_computed_fields(saved, copy):
    warnings = []
    assert [(each.kept, each.label) for each in copy(warnings)] == [
        (each.structure, each.label) for each in saved[0].layout
    ]
    assert "«ground_m», «attachment», «top_m»" in warnings[0].en


@pytest.mark.parametrize("fields", [{"strength_d": 500.1}, {"pole": "11x510"}, {"structure": "TRI-FL 11x510"}])
def test_in_a_copy_the_weaker_pole_holds(saved, copy, fields):
    strong = {"structure": "TRI-FL 11x1050", "assembly": "TRI-FL", "pole": "11x1050", "strength_d": 1029.7}
    kept = copy(**strong | {"poles": 1, "guys": None} | fields)[0].kept
    assert (kept.assembly, kept.pole) == ("TRI-FL", "11x510")


def test_a_copy_never_gets_a_stronger_pole_from_a_stale_field(copy):
    with pytest.raises(InputError, match="does not tell which was edited"):
        copy(structure="TRI-FL 11x510", pole="11x510", strength_d=1029.7)


def test_a_copy_with_a_lowered_conductor_is_refused(saved, copy):
    attachment_m = design_layer(saved[0], "supports").records()[0]["attachment_m"]
    with pytest.raises(InputError, match=r"row 1 .*attachment_m is .* edit one of"):
        copy(attachment=attachment_m - 2)


def test_moved_retyped_and_deleted_points(saved, edit):
    layout = saved[0].layout

    def change(layer, _):
        moved, retyped = layer.GetFeature(2), layer.GetFeature(len(layout) - 1)
        point = moved.GetGeometryRef()
        point.SetPoint(0, point.GetX() + 7, point.GetY() + 0.3, 0)
        retyped.SetField("station_m", layout[-2].station_m + 9)
        layer.SetFeature(moved)
        layer.SetFeature(retyped)
        layer.DeleteFeature(1)

    expected_m = [each.station_m for each in layout[1:]] + np.array([7, *[0] * (len(layout) - 4), 9, 0])
    supports = edit(change)
    assert [each.station_m for each in supports] == pytest.approx(expected_m)
    assert [each.kept for each in supports] == [each.structure for each in layout[1:]]


@pytest.mark.parametrize("language", ["es", "en"])
def test_our_own_stake_out_comes_back(saved, tmp_path, language):
    design = saved[0]
    write_stakeout(design, tmp_path, language)
    for name in ("stakeout.gpx", "stakeout.csv"):
        supports = read_supports(tmp_path / name, design.profile, design.criteria)
        assert [each.station_m for each in supports] == pytest.approx(
            [each.station_m for each in design.layout], abs=0.002
        )
    for found, support in zip(supports, design.layout, strict=True):
        kept, built = found.kept, support.structure
        assert (kept.assembly, kept.pole, kept.is_guyed, found.label) == (
            built.assembly,
            built.pole,
            built.is_guyed,
            support.label,
        )


def test_accents_stored_apart_and_numbers_from_a_script(read):
    first, second = read("Apoyo;Abscisa;Cimentacio\u0301n", "1.0;0;Prisma\u0301tica 1,2", "2.0;100;")
    assert (first.label, second.label, first.kept.foundation) == ("1", "2", "prism-1.2")


@pytest.mark.parametrize(
    ("cells", "labels", "bodies"),
    [(("T-3", "T-6"), ["T-3", "T-6"], ["", ""]), (("T-3", "A+6"), ["", ""], ["T-3", "A+6"])],
)
def test_a_column_of_towers_names_them_or_gives_their_bodies(read, cells, labels, bodies):
    warnings = []
    found = read("Torre;Abscisa", f"{cells[0]};0", f"{cells[1]};100", standard="retie-115", warnings=warnings)
    assert ([each.label for each in found], [each.kept.pole for each in found], warnings) == (labels, bodies, [])
