"""The search over estimates: where it lets a line go, and what it says when there is no way."""

import itertools

import numpy as np
import pytest
import shapely
from corridors import ORIGIN, barred, demands_of, obstacle, placed
from geodata import refusal
from plantillado.core.progress import silent
from plantillado.core.routing.estimate import estimate_legs, turn_costs
from plantillado.core.routing.lines import turns_deg
from plantillado.core.routing.network import Network
from plantillado.core.routing.obstacle_map import ObstacleMap


def best_line(web):
    return shapely.LineString(web.different_lines(1, 40.0, silent)[0] - ORIGIN)


def level(x, y):
    return 1000 + 0 * x


@pytest.fixture(scope="module")
def plain(world):
    return world.web(world.surroundings(level))


def test_a_plain_is_crossed_straight(plain):
    assert len(best_line(plain).coords) == 2


def test_the_estimate_of_a_plain_is_near_its_spotted_cost(plain):
    land = plain.land
    estimate = estimate_legs(land, land.stops_m[:1], land.stops_m[1:]).cost[0]
    assert estimate == pytest.approx(1200 * land.yardstick.line_cost_m, rel=0.12)


@pytest.mark.parametrize("seed", range(8))
def test_the_network_finds_what_brute_force_does(plain, seed):
    random = np.random.default_rng(seed)
    xy_m = ORIGIN + np.column_stack([np.sort(random.uniform(0, 1200, 8)), random.uniform(-200, 200, 8)])
    tails, heads = np.triu_indices(8, 1)
    costs = np.zeros((8, 8))
    costs[tails, heads] = (heads - tails) ** 2 * random.uniform(0.5, 3, len(tails)) * plain.land.yardstick.support_cost

    def total(points):
        points = np.array(points)
        return costs[points[:-1], points[1:]].sum() + turn_costs(plain.land, turns_deg(xy_m[points]), 0).sum()

    least = min(total([0, *inner, 7]) for count in range(7) for inner in itertools.combinations(range(1, 7), count))
    network = Network(plain.land, xy_m, tails, heads, 7)
    assert total(network.points(network.cheapest(costs[tails, heads]))) == pytest.approx(least)


def test_vertices_are_barred_where_the_checker_bars_poles(world):
    criteria = world.criteria.changed({"obstacles": {"roads": {"ley_1228": True}}})
    features = [
        obstacle("road", "LINESTRING (50 -90, 70 90)"),
        obstacle("road", "LINESTRING (150 -90, 170 90)", **{"class": "secondary"}),
        obstacle("road", shapely.box(240, -90, 250, 90), order=3),
        obstacle("path", "LINESTRING (300 -90, 310 90)", setback_m=6),
        obstacle("water", "LINESTRING (350 -90, 380 90)"),
        obstacle("navigable_water", shapely.box(420, -90, 450, 90)),
        obstacle("railway", "LINESTRING (500 -90, 500 90)"),
        obstacle("power_line", "LINESTRING (550 -90, 560 90)", voltage_kv=13.2, height_m=8),
        obstacle("building", "POINT (620 12)"),
        obstacle("street_light", "POINT (670 5)"),
        obstacle("no_support", "LINESTRING (700 -90, 710 90)"),
        obstacle("no_go", shapely.box(760, 8, 800, 60)),
        obstacle("forest", shapely.box(850, -50, 950, 50)),
    ]
    points = np.random.default_rng(1).uniform([0, -18], [1000, 18], (6000, 2))
    by_checker = [rule is not None for rule in barred(demands_of(*features, rules=criteria.obstacles), *points)]
    found = ObstacleMap(features, criteria, ORIGIN + np.array([[0, 0], [1000, 0]]), 100.0).barring(points + ORIGIN)[0]
    assert np.unique(found).tolist() == np.flatnonzero(by_checker).tolist()


def test_it_finds_a_gap_narrower_than_its_lattice(world):
    walls = [shapely.box(590, -5000, 610, 123), shapely.box(590, 135, 610, 5000)]
    line = best_line(world.web(world.surroundings(no_go=walls)))
    assert line.distance(shapely.union_all(walls)) > 1.9  # the widest crossarm


def test_detours_keep_away_from_the_places_of_violations(world):
    web, place = world.web(world.surroundings(level)), np.array([[600.0, 0.0]])
    assert best_line(web).distance(shapely.Point(place[0])) < 1
    detours = web.lines_avoiding(place + ORIGIN, [], 40.0)
    assert detours
    for line in detours:
        assert 40 < shapely.LineString(line - ORIGIN).distance(shapely.Point(place[0])) < 200


def test_it_widens_the_search_to_go_round_a_long_barrier(world):
    wall = shapely.box(560, -650, 640, 800)
    line = best_line(world.web(world.surroundings(no_go=[wall])))
    assert not line.intersects(wall)
    assert turns_deg(np.array(line.coords)).max() <= 90
    assert line.length < 1.1 * (2 * np.hypot(560, 650) + 80)


def test_it_threads_scattered_houses_with_their_clearance(world):
    houses = [
        shapely.box(x, y, x + 12, y + 9) for x, y in np.random.default_rng(3).uniform([60, -500], [1100, 500], (300, 2))
    ]
    line = best_line(world.web(world.surroundings(building=houses)))
    assert shapely.distance(line, houses).min() > 2.3 + 1.9


@pytest.mark.parametrize(("weight", "avoids"), [(0, False), (5, True)])
def test_the_weight_of_woodland_decides_whether_it_is_avoided(world, weight, avoids):
    wood = shapely.box(400, -90, 800, 130)
    line = best_line(world.web(world.surroundings(level, forest=[wood]), {"forest_weight": weight}))
    assert line.intersects(wood.buffer(-15)) != avoids  # by more than a cell


def test_steep_ground_is_avoided(world):
    def hill(x, y):
        return 1000 + np.maximum(0, 90 - 0.6 * np.hypot(x - 600, y))

    line = best_line(world.web(world.surroundings(hill), {"steep_weight": 3}))
    assert line.distance(shapely.Point(600, 0)) > 120


def test_a_road_draws_the_line_towards_it(world):
    road = shapely.LineString([(-200, 250), (1400, 250)])
    line = best_line(world.web(world.surroundings(level, road=[road]), {"access_weight": 3, "access_m": 300}))
    assert line.interpolate(0.5, normalized=True).distance(road) < 100
    assert line.intersection(road.buffer(3.5)).length < 50  # beside it, not on it


def test_a_skew_crossing_is_squared_when_that_weighs_enough(world):
    road = shapely.LineString([(-900, -400), (2100, 400)])  # at 15° to the straight line
    line = best_line(world.web(world.surroundings(level, road=[road]), {"skew_weight": 20, "access_weight": 0}))
    (leg,) = [each for each in itertools.pairwise(line.coords) if shapely.LineString(each).intersects(road)]
    east_m, north_m = np.diff(leg, axis=0)[0]
    assert abs(np.degrees(np.arctan2(north_m, east_m)) - 15) > 55


def test_waypoints_are_vertices_in_order(world):
    waypoints = [(500, 200), (800, -100)]
    line = best_line(world.web(world.surroundings(), waypoints=waypoints))
    assert [each for each in line.coords if each in waypoints] == waypoints


def test_a_sharp_waypoint_is_turned_in_steps(world):
    line = best_line(world.web(world.surroundings(level), {"max_deflection_deg": 45}, waypoints=[(600, 450)]))
    assert (600, 450) in line.coords
    assert turns_deg(np.array(line.coords)).max() <= 45


RING = shapely.Point(1200, 0).buffer(150).difference(shapely.Point(1200, 0).buffer(100))
BAND = shapely.box(400, -9000, 800, 9000)


@pytest.mark.parametrize(
    ("land", "corridor_m", "words"),
    [
        ({"no_go": [RING]}, None, ["blocked by: no-go zone N1 (no_go.gpkg), near -75."]),
        ({"water": [BAND]}, 200, ["water N1", "wider than the longest span (250 m)"]),
        ({"ground": lambda x, y: np.where(abs(x - 600) < 50, np.nan, 1000 + 0 * y)}, 200, ["no elevation"]),
        ({"building": [shapely.box(590, -60, 610, 60)]}, 40, ["building N1", "widen the corridor"]),
        ({"no_go": [shapely.box(1100, -50, 1300, 50)]}, None, ["The end point", "no-go zone N1"]),
        ({"road": ["LINESTRING (2 -100, 2 100)"]}, None, ["The start point", "road N1", "set-back"]),
    ],
)
def test_the_message_says_what_blocks_the_way(world, land, corridor_m, words):
    message = refusal(world.web, world.surroundings(**land), corridor_m=corridor_m)
    assert [word for word in words if word not in message] == []


def test_the_line_may_start_on_another_line(world):
    web = world.web(world.surroundings(power_line=["LINESTRING (0 -300, 0 300)"]))
    assert placed(best_line(web)).coords[0] == tuple(ORIGIN)
