from dataclasses import replace

import numpy as np
import pytest
import shapely
from corridors import LINE, ORIGIN, barred, changed, demands_of, obstacle, profile_of
from plantillado.core.obstacles.demands import corridor_constraints
from plantillado.core.obstacles.rules import KINDS
from pytest import approx
from shapely import box

ACROSS = "LINESTRING (500 -90, 500 90)"
BENT = [(0, 0), (200, 0), (260, 150), (100, 260), (90, 400)]


def extent(demands):
    return min(each.from_m for each in demands), max(each.to_m for each in demands)


def errors(constraints):
    return [remark.cause.rule for remark in constraints.remarks if remark.is_error]


def nearest_m(constraints):
    return min(np.abs(wall.offsets_m).min() for wall in constraints.walls)


def test_an_empty_corridor_demands_nothing():
    found = demands_of()
    assert not (found.floors or found.walls or found.remarks or found.keep_outs or found.obligatory)
    assert barred(found, (5, 0)) == [None]


def test_a_road_is_cleared_over_its_width_and_keeps_poles_off():
    found = demands_of(obstacle("road", ACROSS, "Calle 5"))
    (floor,) = found.floors
    assert (floor.from_m, floor.to_m, floor.clearance_m) == approx((496.5, 503.5, 5.9), abs=0.02)
    assert floor.surface_m is None
    assert floor.cause.subject.es == "vía Calle 5"
    assert barred(found, (503.6, 0), (503.7, 0), (496.4, 18), (np.nan, 0)) == [
        "road-setback",
        None,
        "road-setback",
        None,
    ]


def test_a_grazing_road_is_cleared_wherever_an_outer_phase_is_over_it():
    # At 1 in 20, the edge is 3.5 / cos from the centre line in y, and the phase 2 m from the axis.
    reach_m = 20 * (2 + 3.5 * np.hypot(1, 0.05))
    found = demands_of(obstacle("road", "LINESTRING (100 -20, 900 20)"))
    assert extent(found.floors) == approx((500 - reach_m, 500 + reach_m), abs=0.4)


def test_a_road_alongside_only_bars_anchors():
    found = demands_of(obstacle("road", "LINESTRING (0 8, 1000 8)"))
    assert not found.floors
    assert barred(found, (300, 0), (300, 6)) == [None, "road-setback"]


def test_ley_1228_applies_by_stated_order_or_by_the_setting_and_is_otherwise_mentioned():
    trunk = obstacle("road", ACROSS, **{"class": "trunk"})
    off, on = demands_of(trunk), demands_of(trunk, rules=changed(roads={"ley_1228": True}))
    assert barred(off, (506, 0), (510, 0)) == ["road-setback", None]
    assert [remark.cause.rule for remark in off.remarks] == ["road-ley-1228"]
    assert barred(on, (529.9, 0), (530.1, 0)) == ["road-setback", None]
    assert "1228" in on.keep_outs[0].clause
    assert not on.remarks
    assert barred(demands_of(obstacle("road", ACROSS, order=2.0)), (522.4, 0), (522.6, 0)) == ["road-setback", None]


def test_a_feature_may_ask_for_more_than_the_standard_but_not_less():
    assert demands_of(obstacle("road", ACROSS, clearance_m=7.0)).floors[0].clearance_m == approx(7.3)
    assert demands_of(obstacle("road", ACROSS, clearance_m=3.0)).floors[0].clearance_m == approx(5.9)


def test_a_bridge_is_cleared_from_its_deck_or_reported():
    assert demands_of(obstacle("road", ACROSS, bridge=True, elevation_m=108.0)).floors[0].surface_m == 108
    assert demands_of(obstacle("road", ACROSS, bridge=True)).remarks[0].cause.rule == "road-bridge"


def test_water_is_cleared_at_flood_level_and_not_from_its_bed():
    def bed(x, y):
        return np.minimum(100.0, 90 + np.abs(x - 500) / 10)

    found = demands_of(obstacle("water", box(400, -50, 600, 50)), ground=bed)
    assert [(floor.from_m, floor.to_m, floor.surface_m, floor.clearance_m) for floor in found.floors] == [
        approx((400, 600, 101, 5.5))
    ]
    assert barred(found, (500, 0), (604.9, 0), (605.1, 0)) == ["water-setback", "water-setback", None]
    assert [remark.cause.rule for remark in found.remarks] == ["flood-level"]


def test_a_stated_flood_covers_all_the_ground_below_it():
    river = obstacle("navigable_water", ACROSS, flood_level_m=104.0)
    (floor,) = demands_of(river, ground=lambda x, y: 100 + np.abs(x - 500) / 10).floors
    assert (floor.from_m, floor.to_m, floor.surface_m, floor.clearance_m) == approx((460, 540, 104, 10.5))


def test_a_flood_level_typed_as_a_depth_is_an_error():
    found = demands_of(obstacle("water", ACROSS, flood_level_m=2.0))
    assert errors(found) == ["water-data"]
    assert found.floors[0].surface_m == approx(101)


def test_a_stream_followed_downhill_falls_with_the_ground():
    found = demands_of(obstacle("water", "LINESTRING (100 1, 900 1)"), ground=lambda x, y: 200 - x / 50)
    assert all(floor.surface_m == approx(201 - floor.from_m / 50) for floor in found.floors)
    assert extent(found.floors) == approx((98.5, 901.5), abs=0.1)


def test_a_lower_voltage_is_passed_over_and_a_higher_one_under():
    over = demands_of(obstacle("power_line", ACROSS, voltage_kv=13.2, height_m=9.0))
    under = demands_of(obstacle("power_line", ACROSS, voltage_kv=115.0, elevation_m=121.0))
    assert [(each.surface_m, each.clearance_m) for each in over.floors] == [approx((109, 1.2))]
    assert [(each.surface_m, each.clearance_m) for each in under.ceilings] == [approx((121, 1.7))]
    assert not (over.ceilings or under.floors or over.walls or under.walls or over.remarks or under.remarks)
    assert extent(under.ceilings) == approx((494.3, 505.7), abs=0.05)  # half of 8 m, and 1.7 m
    assert barred(under, (505, 0), (506, 0)) == ["power-line-setback", None]
    assert demands_of(obstacle("telecom_line", ACROSS, height_m=6.0)).floors[0].clearance_m == approx(1.8)


def test_a_crossed_line_stands_on_its_own_ground():
    line = obstacle("telecom_line", ACROSS, height_m=6.0)
    assert demands_of(line, ground=lambda x, y: x / 2).floors[0].surface_m == approx(256)


def test_passing_under_a_lower_voltage_needs_authorisation():
    found = demands_of(obstacle("power_line", ACROSS, voltage_kv=13.2, height_m=30.0, **{"pass": "under"}))
    assert found.ceilings[0].surface_m == approx(130)
    assert [remark.cause.rule for remark in found.remarks] == ["power-line-order"]


@pytest.mark.parametrize(
    "known",
    [
        {},
        {"height_m": 9.0},
        {"voltage_kv": 13.2},
        {"voltage_kv": 765.0, "height_m": 40.0},
        {"voltage_kv": 13.2, "elevation_m": 100.2},
    ],
)
def test_a_crossing_that_cannot_be_checked_never_complies_silently(known):
    found = demands_of(obstacle("power_line", ACROSS, **known))
    assert "power-line-data" in errors(found)
    assert found.floors or found.ceilings


def test_missing_data_can_be_made_a_warning():
    found = demands_of(obstacle("power_line", ACROSS), rules=changed(missing_data="warning"))
    assert len(found.remarks) == 2
    assert not errors(found)


def test_a_parallel_line_is_kept_aside_by_its_nearest_wire():
    found = demands_of(obstacle("power_line", "LINESTRING (100 -9, 900 -9)", voltage_kv=13.2))
    (wall,) = found.walls
    assert (nearest_m(found), wall.clearance_m) == approx((7.8, 1.5), abs=0.01)
    assert (wall.offsets_m > 0).all()
    assert np.diff(wall.stations_m).max() <= 2
    assert not (found.floors or found.remarks)


def test_a_line_that_crosses_and_then_runs_alongside_is_both():
    found = demands_of(obstacle("telecom_line", "LINESTRING (200 -50, 200 9, 800 9)", height_m=6.0))
    assert extent(found.floors) == approx((198.2, 201.8), abs=0.05)
    assert nearest_m(found) == approx(9)
    assert found.walls[0].stations_m[-1] >= 800


def test_a_line_that_turns_back_after_crossing_is_kept_aside():
    hook = obstacle("telecom_line", "LINESTRING (200 -50, 200 30, 215 30, 215 4)", height_m=6.0)
    assert nearest_m(demands_of(hook)) == approx(4)


def test_a_line_cut_in_two_at_a_crossing_is_still_one_crossing():
    halves = ["LINESTRING (500 -90, 500 4.5)", "LINESTRING (500 4.5, 500 90)"]
    found = demands_of(*(obstacle("power_line", half, voltage_kv=13.2, height_m=9.0) for half in halves))
    assert found.floors
    assert not found.walls


def test_the_line_that_a_route_taps_is_its_connection():
    found = demands_of(
        obstacle("power_line", "LINESTRING (0 -90, 0 90)"),
        obstacle("street_light", "POINT (0 0.5)", **{"class": "pole"}),
    )
    assert not (found.floors or errors(found))
    assert barred(found, (0, 0)) == [None]
    assert {remark.cause.rule for remark in found.remarks} >= {"power-line-connection", "street-light-connection"}
    assert demands_of(obstacle("power_line", "LINESTRING (0 -90, 0 90)", voltage_kv=230.0)).ceilings


def test_a_railway_is_cleared_where_crossed_and_kept_aside_where_not():
    crossed = demands_of(obstacle("railway", ACROSS))
    assert [floor.clearance_m for floor in crossed.floors] == [approx(8.4)]
    assert not crossed.walls
    assert barred(crossed, (504.7, 0), (504.8, 0)) == ["railway-setback", None]
    beside = demands_of(obstacle("railway", "LINESTRING (100 5, 900 5)"))
    assert (nearest_m(beside), beside.walls[0].clearance_m) == approx((4.25, 4), abs=0.01)
    wired = demands_of(obstacle("railway", ACROSS, electrified=True, height_m=7.0))
    assert {(floor.surface_m, round(floor.clearance_m, 2)) for floor in wired.floors} == {(None, 8.4), (107, 1.8)}


def test_a_street_light_is_passed_at_the_side_if_it_can_be_and_else_over():
    aside = demands_of(obstacle("street_light", "POINT (300 3)"))
    assert (nearest_m(aside), aside.walls[0].counts_swing, aside.floors) == (approx(3), False, ())
    under = demands_of(obstacle("street_light", "POINT (300 1)", height_m=7.0))
    assert [(floor.surface_m, floor.clearance_m) for floor in under.floors] == [approx((107, 1.5))]
    assert errors(demands_of(obstacle("street_light", "POINT (300 1)"))) == ["street-light-data"]


def test_a_building_under_the_line_has_no_offset_even_if_its_walls_are_far():
    found = demands_of(obstacle("building", box(300, -60, 400, 60)))
    stations_m = np.concatenate([wall.stations_m[wall.offsets_m == 0] for wall in found.walls])
    assert (stations_m.min(), stations_m.max()) == approx((300, 400))
    assert np.diff(np.sort(stations_m)).max() <= 2


def test_buildings_and_sports_fields_have_their_own_distances():
    found = demands_of(obstacle("building", "POINT (100 12)"), obstacle("sports_field", box(300, -60, 400, -15)))
    assert [(wall.clearance_m, np.abs(wall.offsets_m).min()) for wall in found.walls] == [
        approx((2.3, 7), abs=0.03),
        approx((7, 15)),
    ]


def test_a_house_just_past_the_terminal_is_measured_lengthwise():
    def clears(gap_m):
        walls = demands_of(obstacle("building", box(1000 + gap_m, -5, 1020, 5))).walls
        return all((np.abs(wall.offsets_m) - 2 >= wall.clearance_m).all() for wall in walls)

    assert clears(2.35)
    assert not clears(2.25)


def test_no_building_may_stand_in_a_transmission_right_of_way():
    rules = changed(buildings={"outside_right_of_way": True})
    assert errors(demands_of(obstacle("building", box(300, 7, 310, 20)), rules=rules)) == ["building-right-of-way"]
    assert not errors(demands_of(obstacle("building", box(300, 8, 310, 20)), rules=rules))


def test_zones():
    found = demands_of(
        obstacle("no_go", box(100, 1, 150, 50)),
        obstacle("no_go", box(200, 3, 250, 50)),
        obstacle("no_go", box(700, 16, 750, 50)),
        obstacle("no_support", box(300, -9, 350, 9)),
        obstacle("extra_cost", box(400, -9, 500, 9), cost=7.0),
        obstacle("extra_cost", box(450, -9, 600, 9)),
    )
    # The second is clear of the wires, but not of the right of way.
    assert [(remark.is_error, remark.cause.rule) for remark in found.remarks] == [
        (True, "no-go-crossing"),
        (False, "no-go-right-of-way"),
    ]
    assert [remark.station_m for remark in found.remarks] == approx([100, 200])
    assert barred(found, (225, 0), (225, 4), (325, 0)) == [None, "no-go-setback", "no-support-setback"]
    assert found.extra_cost_at(np.array([399, 420, 470, 550, 601])).tolist() == [0, 7, 1_000_007, 1_000_000, 0]


def test_a_zone_given_as_a_point_has_a_size():
    found = demands_of(obstacle("no_support", "POINT (100 0)"), obstacle("no_support", "POINT (200 0)", width_m=30.0))
    assert [bool(rule) for rule in barred(found, (104, 0), (106, 0), (214, 0), (216, 0))] == [True, False, True, False]


def test_a_town_is_judged_as_its_houses_are_one_by_one():
    rng, route = np.random.default_rng(5), profile_of(vertices=BENT).route
    spots = np.column_stack(route.point_at(rng.uniform(0, route.end_m, 900), rng.uniform(-60, 60, 900))) - ORIGIN
    town = [obstacle("building", box(x, y, x + 6, y + 4)) for x, y in spots]
    whole, parts = demands_of(*town, vertices=BENT), [demands_of(*town[at::3], vertices=BENT) for at in range(3)]
    assert len(whole.walls) == sum(len(part.walls) for part in parts)
    points = route.point_at(rng.uniform(0, route.end_m, 3000), rng.uniform(-20, 20, 3000))
    assert np.array_equal(
        whole.keep_out_at(*points) >= 0, np.any([part.keep_out_at(*points) >= 0 for part in parts], 0)
    )


def test_obligatory_points_snap_to_the_axis_and_to_a_vertex():
    points = ["POINT (120 4)", "POINT (120.5 -1)", "POINT (198 1)", "POINT (50 40)"]
    found = demands_of(*(obstacle("obligatory", point) for point in points), vertices=BENT)
    assert [station_m for station_m, _ in found.obligatory] == approx([120, 200])
    assert "40 m from the route" in found.remarks[0].message.en


def test_the_slope_limit_counts_side_slope_too():
    def ground(x, y):
        return np.clip(x - 200, 0, 100) * 0.7 + y * 0.7 * (x > 600)

    points = (100, 0), (250, 0), (400, 5), (800, 0), (1000, 0)
    assert barred(demands_of(ground=ground, rules=changed(max_slope_deg=34)), *points) == [
        None,
        "slope",
        None,
        "slope",
        "slope",
    ]
    assert barred(demands_of(ground=ground, rules=changed(max_slope_deg=36)), *points) == [None] * 5


def test_altitude_raises_every_clearance():
    rules = changed(altitude={"percent_per_300_m": 3})
    found = demands_of(obstacle("railway", "LINESTRING (800 -9, 800 9)"), ground=lambda x, y: 800 + x, rules=rules)
    for station_m in (100, 250, 500, 999):
        needed_m = max([5.9] + [f.clearance_m for f in found.floors if f.from_m <= station_m <= f.to_m])
        assert -1e-9 <= needed_m - (5.6 * (1 + 0.03 * max(station_m - 200, 0) / 300) + 0.3) <= 0.052
    assert max(floor.clearance_m for floor in found.floors) == approx(8.1 * 1.06 + 0.3, abs=0.01)


def test_woodland_has_its_own_clearance_where_the_standard_gives_one():
    wood = obstacle("forest", box(100, -50, 300, 50))
    assert not demands_of(wood).floors
    assert demands_of(wood, rules=changed(trees={"forest_clearance_m": 8.6})).floors[0].clearance_m == approx(8.9)


def test_unknown_features_near_the_line_are_reported_once_a_layer():
    (remark,) = demands_of(*(obstacle("unknown", f"POINT ({x} {y})") for x, y in ((700, 3), (250, 0), (9, 80)))).remarks
    assert "2, at K0+250, K0+700" in remark.message.en
    assert not remark.is_error


def random_shape(rng, route):
    centre = np.array(route.point_at(rng.choice([*route.vertex_stations_m, *rng.uniform(0, route.end_m, 3)]))) - ORIGIN
    corners = centre + rng.uniform(-14, 14, 2) + rng.uniform(-7, 7, (5, 2))
    return [shapely.Point(corners[0]), shapely.LineString(corners), shapely.MultiPoint(corners).convex_hull][
        rng.integers(3)
    ]


def wires_in_plan(route, half_width_m):
    """The ground between the outer phases, with supports on the vertices and 20 m from them."""
    vertices_m = route.vertex_stations_m
    stations_m = np.sort([*vertices_m, *(vertices_m[:-1] + 20), *(vertices_m[1:] - 20)])
    left, right = (np.column_stack(route.point_at(stations_m, side)) for side in (-half_width_m, half_width_m))
    return shapely.Polygon([*left, *right[::-1]])


def test_walls_agree_with_the_true_distance_from_the_wires():
    rng, route = np.random.default_rng(1), profile_of(vertices=BENT).route
    houses = [
        obstacle("building", random_shape(rng, route).buffer(0.5, cap_style="square", join_style="mitre"))
        for _ in range(600)
    ]
    walls = demands_of(*houses, vertices=BENT).walls
    failing = {wall.cause.obstacle for wall in walls if (np.abs(wall.offsets_m) - 2 < wall.clearance_m).any()}
    distances_m = shapely.distance(wires_in_plan(route, 2), [house.geometry for house in houses])
    assert set(np.flatnonzero(distances_m < 2.299)) <= failing
    assert failing <= set(np.flatnonzero(distances_m < 3.0))
    assert 100 < len(failing) < 500


def test_floors_and_keep_outs_agree_with_brute_force():
    rng, route = np.random.default_rng(2), profile_of(vertices=BENT).route
    roads = [obstacle("road", random_shape(rng, route), width_m=4.0) for _ in range(60)]
    found = demands_of(*roads, vertices=BENT)
    radii_m = np.array([0 if road.geometry.area else 2 for road in roads])
    stations_m = np.union1d(np.arange(0, route.end_m, 0.5), route.vertex_stations_m)
    crossarms = shapely.linestrings(
        np.stack([np.column_stack(route.point_at(stations_m, side)) for side in (-2, 2)], 1)
    )
    for index, road in enumerate(roads):
        gap_m = shapely.distance(crossarms, road.geometry) - radii_m[index]
        covered = np.zeros(len(stations_m), bool)
        for floor in (floor for floor in found.floors if floor.cause.obstacle == index):
            covered |= (stations_m >= floor.from_m - 1e-6) & (stations_m <= floor.to_m + 1e-6)
        assert covered[gap_m <= 0].all()
        assert (gap_m[covered] < 2.5).all()
    east_m, north_m = route.point_at(rng.uniform(0, route.end_m, (50, 80)), rng.uniform(-20, 20, (50, 80)))
    distances_m = shapely.distance(shapely.points(east_m, north_m)[..., None], [road.geometry for road in roads])
    assert np.array_equal(found.keep_out_at(east_m, north_m) >= 0, (distances_m <= radii_m + 0.15).any(axis=-1))


@pytest.mark.parametrize("half_width_m", [0, 2])
def test_every_class_takes_every_geometry(half_width_m):
    rng, route = np.random.default_rng(3), profile_of(vertices=BENT).route
    shapes = [random_shape(rng, route) for _ in range(12)]
    shapes += [shapely.MultiPoint([(5, 0), (90, 1)]), shapely.LineString(BENT), shapely.Point(0, 0), box(-1, -1, 1, 1)]
    profile = profile_of([obstacle(kind, shape) for kind in KINDS for shape in shapes], BENT)
    found = corridor_constraints(profile, changed(), replace(LINE, half_width_m=half_width_m))
    assert all(0 <= each.from_m <= each.to_m <= route.end_m + 1e-9 for each in found.floors + found.ceilings)
    assert all(np.isfinite(floor.surface_m or 0) for floor in found.floors)
    assert all(np.isfinite(wall.offsets_m).all() and (np.diff(wall.stations_m) > 0).all() for wall in found.walls)
    assert all(remark.message.en != remark.message.es for remark in found.remarks)


def test_a_name_does_not_repeat_its_class():
    (floor,) = demands_of(obstacle("road", ACROSS, "Via a Toro")).floors
    assert (floor.cause.subject.es, floor.cause.subject.en) == ("Via a Toro", "road Via a Toro")
