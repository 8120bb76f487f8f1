"""What the sheets say and show."""

import re
from dataclasses import replace
from itertools import pairwise

import ezdxf
import numpy as np
import pytest
import shapely
from corridors import obstacle, profile_of
from office import pdf_pages
from plantillado.core.corridor import Corridor
from plantillado.core.design import Design
from plantillado.core.errors import InputError
from plantillado.core.export.drawings import layers, write_sheets
from plantillado.core.export.drawings.canvas import Insert, Label, Line, outlines
from plantillado.core.export.drawings.load_tree import load_rows
from plantillado.core.export.drawings.sheets import SheetSet
from plantillado.core.layout import Structure
from tower_lines import judged


def pages_of(folder):
    return [" ".join(page.split()) for page in pdf_pages(folder / "sheets.pdf")]


def texts(canvas, layer=None):
    return [item for item in canvas.items if isinstance(item, Label) and layer in (None, item.layer)]


def lines(canvas, layer):
    return [item.points for item in canvas.items if isinstance(item, Line) and item.layer is layer]


def profile_sheets(design, language="es"):
    return [sheet for sheet in SheetSet(design, language) if lines(sheet.content, layers.HOT)]


def test_each_layout_is_a_page_of_the_pdf_with_the_same_words(drawn):
    document, pages = ezdxf.readfile(drawn("flat") / "sheets.dxf"), pages_of(drawn("flat"))
    names = document.layouts.names_in_taborder()[1:]
    assert names == [f"Hoja {number}" for number in range(1, len(pages) + 1)]
    for number, (name, page) in enumerate(zip(names, pages, strict=True), 1):
        layout = document.layouts.get(name)
        assert (layout.dxf.paper_width, layout.dxf.paper_height) == (841, 594)
        viewport = layout.viewports()[-1]
        assert viewport.dxf.view_height == viewport.dxf.height
        seen = shapely.box(*viewport.get_modelspace_limits())
        inside = [
            each for each in document.modelspace().query("TEXT") if shapely.contains_xy(seen, *each.dxf.insert.xyz[:2])
        ]
        in_dxf = "".join(each.dxf.text for each in (*inside, *layout.query("TEXT")))
        assert sorted(in_dxf.replace(" ", "")) == sorted(page.replace(" ", ""))
        assert f"{number} de {len(pages)}" in page and "Compañía del Cañón" in page


@pytest.mark.parametrize(
    ("name", "language", "settings", "present", "absent"),
    [
        ("flat", "es", {}, [], ["PRELIMINAR", "NO CUMPLE"]),
        ("mountain", "es", {}, ["PRELIMINAR: NO ES UN LEVANTAMIENTO"], []),
        ("mountain", "en", {"paper": "A3"}, ["PRELIMINARY: NOT A SURVEY"], ["Hoja", "Apoyo", "Cota"]),
        ("crossed", "es", {}, ["NO CUMPLE"], ["PRELIMINAR", "Sheet", "Support"]),
        ("crossed", "en", {"paper": "A3"}, ["DOES NOT COMPLY"], ["PRELIMINAR"]),
    ],
)
def test_every_sheet_and_drawing_carries_its_warnings(drawn, name, language, settings, present, absent):
    folder = drawn(name, language, **settings)
    files = [(folder / file).read_text("utf-8") for file in ("plan.dxf", "profile.dxf", "line.dxf")]
    for text in pages_of(folder) + files:
        assert [each for each in present + absent if each in text] == present


def test_sheets_are_cut_at_a_shared_support_with_overlap(line):
    design = line("flat", paper="A3")
    sheets = profile_sheets(design)
    numbers = []
    for sheet in sheets:
        bands = texts(sheet.content, layers.BANDS)
        row = next(label.y for label in bands if label.text == "Apoyo")
        numbers.append([int(label.text) for label in bands if label.y == row and label.text != "Apoyo"])
        ground = np.concatenate(lines(sheet.content, layers.GROUND))[:, 0]
        for match in lines(sheet.content, layers.MATCH):
            assert ground.min() + 15 < match[0, 0] < ground.max() - 15
    assert len(sheets) == 4
    assert numbers[0][:1] + [each for own in numbers for each in own[1:]] == list(range(1, len(design.layout) + 1))
    assert all(one[-1] == other[0] for one, other in pairwise(numbers))
    for one, other in pairwise(sheets):
        ahead, back = texts(one.content, layers.MATCH)[-1].text, texts(other.content, layers.MATCH)[0].text
        assert f"hoja {int(other.name[5:])} " in ahead and f"hoja {int(one.name[5:])} " in back
        assert ahead.split()[-1] == back.split()[-1]


@pytest.mark.parametrize("paper", ["A1", "A3"])
def test_a_climb_of_1000_m_stays_on_the_sheets_at_its_true_elevations(line, paper):
    design = line("mountain", paper=paper)
    sheets = profile_sheets(design)
    assert np.ptp(design.profile.ground_m) > 1000 and (paper == "A3" or len(sheets) == 1)
    for sheet in sheets:
        for layer in (layers.GROUND, layers.HOT):
            widths = [np.ptp(each[:, 0]) for each in lines(sheet.content, layer)]
            overlaps_mm = 16 * len(texts(sheet.content, layers.MATCH))
            assert sum(widths) >= np.ptp(lines(sheet.content, layers.ROUTE)[0][:, 0]) - overlaps_mm - 0.1
    # As a reader would: each panel's datum plus the height over the bottom of the profile.
    content = sheets[0].content
    scale = int(next(label.text for label in texts(content) if label.text.startswith("V 1:"))[4:])
    assert paper == "A3" or scale == 500
    datums = [float(label.text.split()[2]) for label in texts(content, layers.DATUM)]
    bottom, grounds = lines(content, layers.DATUM)[0][0, 1], lines(content, layers.GROUND)
    assert len(datums) == len(grounds) > 3
    for datum_m, (x, y) in zip(datums, (each.T for each in grounds), strict=True):
        true_m = design.profile.ground_at((x - grounds[0][0, 0]) * 2)
        assert datum_m + (y - bottom) * scale / 1000 == pytest.approx(true_m, abs=0.02)


@pytest.mark.parametrize("name", ["mountain", "ravine", "crossed", "dense"])
@pytest.mark.parametrize("paper", ["A1", "A3"])
def test_nothing_leaves_the_drawing_area(line, name, paper):
    for sheet in SheetSet(line(name, paper=paper), "es"):
        area = shapely.box(*sheet.area.grown(0.01))
        outside = {
            layer.name.en
            for layer, points in outlines(sheet.content.items)
            if not area.covers(shapely.multipoints(points))
        }
        assert not outside, sheet.name


def test_a_span_too_long_for_the_paper_changes_the_scale_and_says_so(line, tmp_path):
    (warning,) = write_sheets(line("ravine", paper="A3"), tmp_path, "en")
    assert "H 1:4000" in warning.en
    page = next(each for each in pages_of(tmp_path) if "PROFILE" in each)
    assert "H 1:4000 · V 1:500" in page and "Ground falls to 1300.0 m" in page


@pytest.mark.parametrize("name", ["crossed", "town"])
def test_crossings_are_dimensioned(line, name):
    design = line(name)
    said = " ".join(label.text for sheet in profile_sheets(design) for label in texts(sheet.content))
    pairs = np.array(re.findall(r"(-?[\d.]+) m \(mín\. ([\d.]+)\)", said), float)
    crossings = [each for each in design.analysis.crossings if each.direction != "beside"]
    assert len(crossings) >= 4
    for crossing in crossings:
        assert (np.abs(pairs - (crossing.actual_m, crossing.required_m)).max(axis=1) < 0.0051).any()


def test_the_strip_keeps_left_above_the_axis(line):
    content = profile_sheets(line("crossed"))[0].content
    start = lines(content, layers.ROUTE)[0][0]
    (school,) = lines(content, layers.BUILDINGS)
    assert shapely.LineString((school - start) * 2).bounds == pytest.approx((300, 3, 315, 16), abs=0.01)


def test_the_location_plan_is_true_to_its_own_grid(line):
    content = next(iter(SheetSet(line("mountain"), "es"))).content
    east, north = (next(each for each in texts(content) if each.text.startswith(axis)) for axis in ("E 4", "N 1"))

    def on_map(points):
        return (np.array(points) - (east.x, north.y)) * 5 + (float(east.text[2:]), float(north.text[2:]))

    inserts = on_map([(item.x, item.y) for item in content.items if isinstance(item, Insert)])
    supports = line("mountain").analysis.supports
    assert inserts == pytest.approx(np.array([(each.east_m, each.north_m) for each in supports]), abs=0.001)
    contours = lines(content, layers.INDEX_CONTOURS)
    assert len(contours) > 10
    for points in contours:
        x, y = (on_map(points) - (4_750_000, 1_900_000)).T
        ground_m = -200 + 0.72 * x + 12 * np.sin(x / 60) + 0.1 * y
        assert ground_m == pytest.approx(round(ground_m[0] / 50) * 50, abs=0.5)


def test_every_type_of_structure_is_drawn_with_its_guys_loads_and_sphere(line, drawn):
    said = " ".join(page for page in pages_of(drawn("flat")) if "Vista frontal" in page)
    assert {each.name for each in line("flat").analysis.supports} == set(re.findall(r"\S+ 12x1050", said))
    assert said.count("Árbol de cargas") == said.count("Esfera rodante de") == said.count("Cimentación:") == 3
    assert said.count("Retenidas a 60°") == 2


def test_the_load_table_is_the_statics_of_a_level_span(line):
    design = line("flat")
    rows = [row for row in load_rows(design, [3])[1:] if row[1].en == "conductor" and "real" in row[0].en]
    weight_dan = design.criteria.cables[design.criteria.line.conductor].weight_dan_m * 80
    assert [float(row[5]) for row in rows] == pytest.approx([weight_dan] * 2, abs=0.6)
    assert [row[3] for row in rows] == ["0", "0"]
    assert float(rows[0][2]) > 0 and rows[1][2] == "0"  # wind, then still air


@pytest.mark.parametrize("assembly", ["H-AL", "HX-AL", "HS-AL", "3P-ANC"])
def test_a_frame_is_drawn_with_all_its_poles_to_scale(line, assembly):
    design = line("flat", paper="A3")
    frame = Structure(assembly, "14x750", "none", "", "direct")
    design = design.with_layout([replace(each, structure=frame) for each in design.layout])
    content = list(SheetSet(design, "en"))[-1].content
    scale = int(next(each.text for each in texts(content) if "Looking ahead" in each.text).split(":")[1])
    poles = [each for each in lines(content, layers.SUPPORTS) if len(each) == 4]
    assert [np.ptp(each[:, 1]) * scale / 1000 for each in poles] == pytest.approx([14] * (len(poles)))
    offsets_m = np.array([each[:, 0].mean() for each in poles[:-1]]) * scale / 1000
    assert offsets_m - offsets_m.mean() == pytest.approx(design.analysis.supports[0].shape.pole_offsets_m)


def test_a_lattice_tower_is_drawn_as_wide_as_its_base():
    """A T+6 is 10.48 m wide, seen from behind and from the side."""
    analysis = judged(["T+6", "T+6"])
    design = Design(analysis.rigging.corridor, tuple(each.support for each in analysis.supports), analysis)
    content = list(SheetSet(design, "en"))[-1].content
    scale = int(next(each.text for each in texts(content) if "Looking ahead" in each.text).split(":")[1])
    legs = [each for each in lines(content, layers.SUPPORTS) if len(each) == 3 and np.ptp(each[:, 1]) * scale > 25_000]
    feet_m = sorted(each[0, 0] * scale / 1000 for each in legs)
    assert np.diff(feet_m)[::2] == pytest.approx([10.48, 10.48], abs=0.02)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"paper": "A9"}, "Use one of: A0"),
        ({"horizontal_scale": 5}, "horizontal_scale"),
        ({"client": "x" * 201}, "does not fit the title block"),
        ({"notes": ["x" * 1001]}, "do not fit a sheet"),
        ({"paper": "A3", "frame": "a.dxf", "frame_margins_mm": [25, 200, 10, 10]}, "smaller margins"),
    ],
)
def test_impossible_settings_are_refused_by_name(line, settings, message):
    with pytest.raises(InputError, match=message):
        line("flat", **settings)


@pytest.mark.parametrize(
    ("houses", "language", "note"),
    [(1100, "en", "omits obstacles under 50 m"), (1100, "es", "obstáculos de menos de 50 m"), (900, "en", "")],
)
def test_a_location_sheet_says_when_it_omits_small_obstacles(line, houses, language, note):
    flat = line("flat", location_scale=10_000)
    town = [obstacle("building", shapely.box(at, 60, at + 4, 64)) for at in range(houses)]
    corridor = Corridor(replace(flat.profile, obstacles=profile_of(town).obstacles), flat.criteria)
    location, profile, *_ = SheetSet(replace(flat, corridor=corridor), language)
    said = [" ".join(label.text for label in texts(sheet.frame)) for sheet in (location, profile)]
    assert note in said[0]
    assert ["omit" in each for each in said] == [bool(note), False]
