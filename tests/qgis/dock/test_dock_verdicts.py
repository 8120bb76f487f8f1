"""The dock never says "Complies" of what it has not checked."""

from dataclasses import replace

import pytest
import shapely
from plantillado.core import editing
from plantillado.core.terrain.profile import Obstacle
from plantillado.plugin.dock.land import Land
from qgis.core import QgsProject, QgsVectorLayer


@pytest.fixture
def opened(user, spotted):
    """A design from a file, beside a no-go zone whose layer the project lacks."""
    zone = Obstacle("no_go", shapely.box(749_600, 4_055_900, 749_800, 4_056_010), "Reserva", "reserva.kml", {})
    design = editing.rejudge(spotted, replace(spotted.profile, obstacles=(zone,)), spotted.criteria)
    assert design.compliant
    user.open_dem()
    user.panel.spotting.add([design], None)
    user.wait()
    return user


def test_a_route_stays_where_its_obstacles_are_known(opened):
    def bend(north_m):
        vertex = next(row for row in range(1, 99) if editing.vertex_of(opened.design, row) == 1)
        opened.panel.spotting.bend(vertex, (749_700, north_m))
        opened.wait()
        return opened.design.profile.route.xy_m[1, 1]

    assert bend(4_055_770) == 4_055_770
    assert bend(4_055_740) == 4_055_770
    assert "reserva.kml are known only near" in opened.told()


def test_proposals_do_not_forget_the_obstacles_of_an_opened_design(opened):
    def propose():
        opened.answer(lambda dialog: dialog.count.setValue(1))
        opened.panel.proposals.start()
        opened.wait()

    propose()
    assert "would not avoid the obstacles of reserva.kml" in opened.told()
    assert len(opened.session.documents) == 1
    roads = QgsProject.instance().addMapLayer(QgsVectorLayer("LineString?crs=EPSG:32616", "vias", "memory"))
    opened.panel.inputs.set_land(Land(opened.dem.id(), {roads.id(): "road"}))
    propose()
    assert len(opened.session.documents) == 3
    for design in (each.design for each in opened.session.documents):
        (zone,) = design.profile.obstacles
        assert not design.compliant or not zone.geometry.intersects(shapely.LineString(design.profile.route.xy_m))


def test_an_overloaded_conductor_is_shown(editor):
    editor.panel.inputs.set_criteria(editor.design.criteria.changed({"electrical": {"loads": [{"kva": 16_000}]}}))
    editor.panel.spotting.recheck()
    editor.wait()
    assert editor.design.compliant
    assert editor.panel.header.verdict.text() == "Electrical checks fail (2)"
    model = editor.panel.listings.findings.model()
    assert "DOES NOT COMPLY" in model.index(0, 1).data()


def test_compare_counts_each_crossing_of_a_road_and_no_woodland(editor, spotted):
    hairpin = shapely.LineString([(749_100, 4_056_050), (749_200, 4_055_850), (749_400, 4_056_000)])
    obstacles = [("road", hairpin), ("road", shapely.LineString([(750_000, 4_055_800), (750_000, 4_056_000)]))]
    obstacles.append(("forest", shapely.box(749_500, 4_055_700, 749_600, 4_056_000)))
    profile = replace(spotted.profile, obstacles=tuple(Obstacle(*each, "", "mapa", {}) for each in obstacles))
    editor.panel.edits.apply(lambda design: editing.rejudge(design, profile, design.criteria))
    assert editor.panel.listings.designs.model().index(0, 6).data() == "3"
