"""Edits by hand, on a made-up line over rolling ground."""

from dataclasses import replace

import numpy as np
import pytest
from corridors import ORIGIN, obstacle, profile_of
from plantillado.core import editing
from plantillado.core.checks.judge import judge
from plantillado.core.design import design_line
from plantillado.core.errors import InputError
from plantillado.core.layout import Structure
from plantillado.core.standards.loader import load_criteria

VERTICES = [(0, 0), (900, 0), (1500, 500), (2300, 500), (2900, 100)]


def hills(x, y):
    return 300 + 9 * np.sin(x / 130) + 5 * np.cos((x + y) / 310)


def profile_through(xy_m, obstacles=()):
    return profile_of(obstacles, np.asarray(xy_m) - ORIGIN, hills)


@pytest.fixture(scope="module")
def design():
    spotted = design_line(profile_of((), VERTICES, hills), load_criteria())
    assert spotted.compliant
    return spotted


def at(design, station_m):
    return int(np.abs(design.analysis.rigging.stations_m - station_m).argmin())


def places(design, rows=slice(None)):
    return [(round(each.east_m, 3), round(each.north_m, 3)) for each in design.analysis.supports[rows]]


def faults(analysis):
    return {(each.rule, round(each.station_m, 3)) for each in analysis.errors}


def test_a_drag_step_agrees_with_the_whole_judge(design):
    generator, failing = np.random.default_rng(5), 0
    free = [row for row in range(len(design.layout)) if editing.vertex_of(design, row) is None]
    for index in generator.choice(free, 25).tolist():
        trial = editing.try_move(design, index, design.layout[index].station_m + generator.uniform(-90, 90))
        whole = judge(design.corridor, trial.layout)
        assert faults(trial.part) == {each for each in faults(whole) if each[0] != "anchor-spacing"}
        assert trial.part.supports[index - trial.first].utilisation == pytest.approx(whole.supports[index].utilisation)
        failing += not whole.compliant
    assert failing


def test_a_move_stops_short_of_its_neighbour_and_is_judged(design):
    moved = editing.move_support(design, 3, 1e6)
    assert moved.layout[3].station_m == design.layout[4].station_m - 1
    assert not moved.compliant
    assert design.compliant
    back = editing.move_support(moved, 3, design.layout[3].station_m)
    assert back.layout == design.layout
    assert back.cost == pytest.approx(design.cost)


@pytest.mark.parametrize(
    "edit", [lambda d, i: editing.move_support(d, i, 5), lambda d, i: editing.delete_supports(d, [i])]
)
def test_locks_ends_and_turns_stay(design, edit):
    with pytest.raises(InputError, match="locked"):
        edit(editing.lock_supports(design, [2]), 2)
    for index in (0, at(design, 900), len(design.layout) - 1):
        with pytest.raises(InputError, match="vertex"):
            edit(design, index)


def test_deleting_fails_the_line_and_adding_mends_it(design):
    short = editing.delete_supports(design, [3])
    assert not short.compliant
    mended = editing.add_support(short, design.layout[3].station_m)
    assert mended.compliant
    assert mended.cost <= design.cost + 1
    assert len(editing.delete_supports(design, [2, 4]).layout) == len(design.layout) - 2


@pytest.mark.parametrize("station_m", [-5, 0.2, 1e5, float("nan")])
def test_no_support_is_added_off_the_route_or_on_another(design, station_m):
    with pytest.raises(InputError):
        editing.add_support(design, station_m)


def test_a_chosen_structure_is_kept_through_drags_and_searches(design):
    kept = Structure(assembly="H-RET", pole="14x1350")
    chosen = editing.set_structure(design, 3, kept)
    chosen = editing.move_support(chosen, 3, chosen.layout[3].station_m + 2.5)
    station_m = chosen.layout[3].station_m
    for each in (chosen, editing.respot_between(chosen, 0, 7), editing.respot_all(chosen)):
        support = each.analysis.supports[at(each, station_m)]
        assert (support.station_m, support.name, support.support.locked) == (station_m, "H-RET 14x1350", False)
    assert editing.set_structure(chosen, 3, Structure()).cost < chosen.cost
    with pytest.raises(InputError, match="14x1350"):
        editing.set_structure(design, 3, Structure(pole="14x1351"))


def test_a_chosen_pole_that_is_too_weak_is_not_replaced(design):
    weak = editing.set_structure(design, 0, Structure(pole="11x510", guy_layout="none"))
    assert weak.layout[0].structure.pole == "11x510"
    assert 0 in {finding.support for finding in weak.analysis.errors}


def test_respotting_mends_a_stretch_and_leaves_the_rest(design):
    broken = editing.delete_supports(design, [3, 4])
    mended = editing.respot_between(broken, 4, 1)
    assert mended.compliant
    assert places(mended, slice(2)) == places(broken, slice(2))
    rest = slice(4 - len(broken.layout), None)
    assert places(mended, rest) == places(broken, rest)


def test_respotting_between_anchors_joins_the_rest_of_the_line(design):
    anchored = design
    for station_m in (400, 1150, 2000, 2750):
        anchored = editing.set_structure(anchored, at(design, station_m), Structure(assembly="3P-ANC"))
    first, last = at(design, 1150), at(design, 2000)
    mended = editing.respot_between(editing.delete_supports(anchored, [first + 1]), first, last - 1)
    assert faults(mended.analysis) <= faults(anchored.analysis)
    assert mended.layout[:first] == anchored.layout[:first]
    assert mended.layout[last + 1 - len(design.layout) :] == anchored.layout[last + 1 :]


def test_locks_keep_their_place_under_another_standard(design):
    locked = editing.lock_supports(editing.set_structure(design, 3, Structure(assembly="TRI-RET")), [3])
    other = editing.respot_all(locked, criteria=load_criteria("aire-34.5"))
    assert [each.station_m for each in other.layout if each.locked] == [design.layout[3].station_m]


def test_moving_a_vertex_respots_its_legs_and_keeps_locks_on_the_ground(design):
    locks = [at(design, 1150), at(design, 300), at(design, 2750)]
    locked = editing.lock_supports(design, locks)
    xy_m = editing.bent_vertices(locked, at(design, 1681), ORIGIN + np.array([1560, 380]))
    assert len(xy_m) == len(VERTICES) + 1  # the route now turns at the lock beside the vertex
    carried = editing.carry_onto(locked, profile_through(xy_m))
    assert carried.compliant
    assert [place for place, each in zip(places(carried), carried.layout, strict=True) if each.locked] == [
        places(design)[row] for row in sorted(locks)
    ]
    before, after = slice(at(design, 900)), slice(at(design, 2481) - len(design.layout), None)
    assert places(carried, before) == places(design, before)
    assert places(carried, after) == places(design, after)
    assert tuple(ORIGIN + np.array([1560, 380])) in places(carried)


@pytest.mark.parametrize(
    ("station_m", "to", "vertices"),
    [(0, (-150, 60), 5), (1e4, (3000, 200), 5), (1681, None, 4), (400, (400, 90), 6), (1e4, (2600, 300), 5)],
)
def test_ends_move_and_vertices_come_and_go(design, station_m, to, vertices):
    xy_m = editing.bent_vertices(design, at(design, station_m), to and ORIGIN + to)
    carried = editing.carry_onto(design, profile_through(xy_m))
    assert len(xy_m) == vertices
    assert carried.compliant
    assert {tuple(each) for each in xy_m.tolist()} <= set(places(carried))


def test_a_route_that_misses_a_lock_is_refused(design):
    elsewhere = profile_through(design.profile.route.xy_m + np.array([0, 40]))
    with pytest.raises(InputError, match="support 4"):
        editing.carry_onto(editing.lock_supports(design, [3]), elsewhere)
    assert editing.carry_onto(design, elsewhere).compliant


def test_stretches_of_other_soil_stay_on_their_ground(design):
    soft = design.with_criteria(design.criteria.changed({"ranges": [{"from_m": 0, "to_m": 500, "soil": "loose"}]}))
    turned = editing.carry_onto(soft, profile_through(design.profile.route.xy_m[::-1]))
    (stretch,), end_m = turned.criteria.ranges, design.profile.route.end_m
    assert (stretch.from_m, stretch.to_m) == pytest.approx((end_m - 500, end_m))


def test_obstacles_of_a_missing_layer_are_not_forgotten(design):
    house = obstacle("building", "POLYGON ((440 30, 460 30, 460 50, 440 50, 440 30))")
    earlier = replace(design.profile, obstacles=(house,))
    bare = profile_through(editing.bent_vertices(design, at(design, 450), ORIGIN + np.array([450, 40])))
    carried = editing.carry_onto(design, editing.with_earlier_obstacles(bare, earlier))
    assert any(finding.rule.startswith("building") for finding in carried.analysis.errors)
    assert any("Assign their layers" in finding.message.en for finding in carried.analysis.findings)
    assert editing.with_earlier_obstacles(earlier, earlier) is earlier


def test_the_template_cost_is_found_again(design):
    same = editing.rejudge(design, design.profile, design.criteria)
    assert same.template_cost is None
    assert editing.with_template_cost(same).template_cost == pytest.approx(design.template_cost)


def test_new_criteria_raise_the_hot_curve_to_their_current(design):
    heated = design.criteria.changed({"electrical": {"hot_current_a": 330}})
    same = editing.rejudge(design, design.profile, heated)
    assert same.criteria.line.hot_c > 100
    assert "ground-clearance" in {each.rule for each in same.analysis.errors}
    assert editing.respot_all(design, criteria=heated).criteria.line.hot_c == same.criteria.line.hot_c


def test_obstacles_without_a_layer_outlast_a_move_away_and_back(design):
    earlier = replace(design.profile, obstacles=(obstacle("building", "POINT (450 80)"),))
    for north_m in (-45, 45):
        bare = profile_through(editing.bent_vertices(design, at(design, 450), ORIGIN + np.array([450, north_m])))
        earlier = editing.with_earlier_obstacles(bare, earlier)
    assert len(earlier.obstacles) == 1


@pytest.mark.parametrize(
    ("file", "layer", "count"),
    [("casas.shp", "casas", 1), ("plano.gpkg (casas)", "plano — casas", 1), ("plano.gpkg (casas)", "plano", 2)],
)
def test_a_files_obstacles_give_way_to_its_layer_in_qgis(design, file, layer, count):
    house = obstacle("building", "POINT (450 80)")
    earlier, now = (replace(design.profile, obstacles=(replace(house, source=each),)) for each in (file, layer))
    assert len(editing.with_earlier_obstacles(now, earlier).obstacles) == count
