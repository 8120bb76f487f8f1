"""Whole proposals, their files and the command."""

import csv
import itertools
import json
import multiprocessing
from types import SimpleNamespace

import numpy as np
import pytest
import shapely
from corridors import ORIGIN, WKT, placed
from geodata import moved, refusal, write_lines
from plantillado.core import parallel
from plantillado.core.cli import main
from plantillado.core.cli.route import _point
from plantillado.core.errors import Cancelled
from plantillado.core.jobs import design_routes
from plantillado.core.routing import output
from plantillado.core.routing.improve import Trial
from plantillado.core.routing.propose import _Designer, write_alternatives
from plantillado.core.storage import load_design
from plantillado.core.terrain.route_files import route_from_points

RESERVE, HOUSE = shapely.box(500, -60, 700, 90), shapely.box(250, -45, 270, -25)
ROAD = shapely.LineString([(950, -1500), (950, 1500)])
OWN = [(0, 0), (300, 260), (800, 300), (1200, 0)]


def axis(alternative):
    return shapely.LineString(alternative.design.profile.route.xy_m)


@pytest.fixture(scope="module")
def land(world):
    return world.surroundings(no_go=[RESERVE], building=[HOUSE], road=[ROAD])


def propose(world, land, **options):
    return world.routes(
        land, alternatives=2, own_route=route_from_points(ORIGIN + OWN, WKT), name="L1", step_m=20, **options
    )


@pytest.fixture(scope="module")
def ranked(world, land):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(parallel, "worker_count", lambda: 2)
        return propose(world, land)


def test_they_comply_and_come_cheapest_first(ranked):
    assert [each.origin for each in ranked] == ["proposed", "proposed", "own"]
    assert all(each.compliant for each in ranked)
    assert [each.cost for each in ranked] == sorted(each.design.analysis.total_cost for each in ranked)
    assert [each.design.name for each in ranked] == ["L1 – Alt. 1", "L1 – Alt. 2", "L1 – Alt. 3"]


def test_they_join_the_ends_with_few_angles_and_keep_clear(ranked):
    for each in ranked[:2]:
        assert np.array(axis(each).coords)[[0, -1]] - ORIGIN == pytest.approx(np.array([OWN[0], OWN[-1]]))
        assert 1 <= each.angles <= 3
        assert not axis(each).intersects(placed(HOUSE))
        assert axis(each).distance(placed(RESERVE)) >= each.design.criteria.line.right_of_way_m / 2


@pytest.mark.parametrize(("aside_m", "cost", "wins"), [(5, 99.8, False), (5, 99.0, True), (60, 99.8, True)])
def test_a_slight_kink_must_pay_to_replace_the_straight_line(world, aside_m, cost, wins):
    def trial_and_design(line, cost):
        analysis = SimpleNamespace(total_cost=cost, errors=[])
        return Trial(np.array(line, float), cost, 0.0, *np.zeros((3, 0))), SimpleNamespace(
            compliant=True, analysis=analysis
        )

    request = SimpleNamespace(own_line=None, separation_m=lambda criteria: 200.0)
    designer = _Designer(request, SimpleNamespace(criteria=world.criteria), None, None, None)
    straight, kinked = (
        trial_and_design([(0, 0), (1200, 0)], 100.0),
        trial_and_design([(0, 0), (600, aside_m), (1200, 0)], cost),
    )
    designer._designs.update([straight, kinked])
    assert designer._best(1) == [(kinked if wins else straight)[0]]


def test_they_are_clearly_different(ranked):
    for one, other in itertools.permutations(map(axis, ranked[:2])):
        points = shapely.line_interpolate_point(one, np.linspace(0, 1, 400), normalized=True)
        assert np.mean(shapely.distance(points, other) > 0.03 * 1200) > 0.49


def test_the_figures_of_a_known_line(ranked):
    own = ranked[-1]
    assert (own.angles, own.crossings, own.steep_m) == (2, 1, 0)
    assert own.least_crossing_deg == pytest.approx(np.degrees(np.arctan2(400, 300)), abs=0.01)
    eastings_m = np.array([support.east_m for support in own.design.analysis.supports]) - ORIGIN[0]
    assert own.road_distance_m == pytest.approx(np.abs(eastings_m - 950).mean())


def test_a_proposal_is_what_design_gives_for_its_route(world, land, ranked):
    (design,) = design_routes([ranked[0].design.profile.route], land, world.criteria, step_m=20)
    assert (design.layout, design.lower_bound) == (ranked[0].design.layout, ranked[0].design.lower_bound)


def test_the_weights_are_listed_as_assumed(ranked):
    assert (("routing", "steep_weight"), 0.25) in ranked[0].design.criteria.assumptions


def test_one_process_gives_the_same_with_steady_progress(world, land, ranked, monkeypatch):
    monkeypatch.setattr(parallel, "worker_count", lambda: 0)
    fractions = []
    again = propose(world, land, progress=fractions.append)
    assert [(axis(each), each.design.layout) for each in again] == [(axis(each), each.design.layout) for each in ranked]
    assert fractions[-1] == 1
    assert np.diff(fractions).min() > -0.05


def test_cancelling_leaves_no_worker(world, land):
    def cancel(fraction):
        raise Cancelled

    with pytest.raises(Cancelled):
        world.routes(land, progress=cancel)
    assert not multiprocessing.active_children()


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_the_folders_and_the_table(ranked, tmp_path):
    folders = write_alternatives(ranked, tmp_path, outputs="data")
    assert [folder.name for folder in folders] == ["1", "2", "3"]
    assert load_design(folders[1] / "design.gpkg").layout == ranked[1].design.layout
    rows = list(csv.DictReader((tmp_path / "alternatives.csv").read_text("utf-8-sig").splitlines(), delimiter=";"))
    totals = [json.loads((folder / "summary.json").read_text())["total_cost"] for folder in folders]
    assert [float(row["Total (COP)"]) for row in rows] == pytest.approx(totals, abs=1)
    assert (rows[2]["Ruta"], rows[0]["Diferencia (%)"]) == ("propia", "0,0")


def test_an_earlier_run_is_set_aside_but_not_the_users_files(ranked, tmp_path):
    write_alternatives(ranked, tmp_path, outputs="data")
    (tmp_path / "1" / "profile.dxf").write_text("of the earlier first route")
    (tmp_path / "2" / "notes.txt").write_text("mine")
    write_alternatives(ranked[:1], tmp_path, outputs="data")
    current = {name for name in contents(tmp_path) if name[0].isdigit()}
    assert current == {"1/design.gpkg", "1/summary.json", "2/notes.txt"}
    assert not (tmp_path / "3").exists()
    assert {"superseded/1/profile.dxf", "superseded/3/design.gpkg"} < set(contents(tmp_path))


def test_a_failure_leaves_the_earlier_run_whole(ranked, tmp_path):
    write_alternatives(ranked, tmp_path, outputs="data")
    (tmp_path / output.MAP_FILE).unlink()
    (tmp_path / output.MAP_FILE).mkdir()
    before = contents(tmp_path)
    assert "cannot be written" in refusal(write_alternatives, ranked[1:2], tmp_path, outputs="data")
    assert contents(tmp_path) == before


def test_the_command_improves_a_drawn_route_within_its_corridor(world, tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(parallel, "worker_count", lambda: 0)
    drawn = ORIGIN + np.array([(0, 0), (150, 90), (300, 60), (450, 130), (700, 0)])
    write_lines(tmp_path / "mine.gpkg", drawn, crs=WKT)
    files = [f"--route={tmp_path / 'mine.gpkg'}", f"--dem={world.dem}", f"--out={tmp_path}", "--outputs=data"]
    assert (
        main(
            [
                "route",
                *files,
                "--corridor=50",
                "--method=template",
                "--alternatives=1",
                "--standard=ceo-13.2",
                "--language=en",
            ]
        )
        == 0
    )
    best, own = json.loads((tmp_path / "alternatives.geojson").read_text())["features"]
    assert own["properties"]["origin"] == "own"
    assert best["properties"]["angles"] < 3
    assert best["properties"]["total_cost"] < own["properties"]["total_cost"]
    line = shapely.LineString(moved(best["geometry"]["coordinates"], 4326, WKT))
    assert shapely.LineString(drawn).buffer(50).covers(line)
    assert "your own" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"end": (130_000, 0)}, "up to 120 km"),
        ({"end": (5, 0)}, "less than 20 m"),
        ({"end": (9000, 0)}, "has no elevation"),
        ({"alternatives": 0}, "Give 1 to 8"),
        ({"corridor_m": float("nan")}, "Give 10 to 10000 m"),
        ({"corridor_m": 50, "own_route": route_from_points(ORIGIN + OWN, WKT), "waypoints": [ORIGIN + 600]}, "outside"),
        ({"own_route": route_from_points(ORIGIN + OWN[:3], WKT)}, "ends 500 m from"),
        ({"waypoints": [(1, 2, 3)]}, "Waypoint 1 must be two numbers"),
        ({"method": "best"}, "optimal, template"),
        ({"step_m": 5000}, "The step is 5000 m"),
    ],
)
def test_bad_requests_are_refused(world, land, options, words, monkeypatch):
    monkeypatch.setattr(parallel, "worker_count", lambda: 0)
    assert words in refusal(world.routes, land, **options)


@pytest.mark.parametrize(
    "text", ["-76.6,2.45", "-76.6, 2.45", "(-76.6 2.45)", "-76,6;2,45", "-76,6 2,45", "-76,6, 2,45", "2°27'N, 76°36'W"]
)
def test_points_as_people_type_them(text):
    assert _point("--to", text) == pytest.approx((-76.6, 2.45))


def test_projected_and_unclear_points():
    assert _point("--to", "4750000.5,1900000") == (4750000.5, 1900000)
    for text in ("-76,6,2,45", "-76.6", "here", "nan,nan", "1,2,3"):
        assert "is not a point" in refusal(_point, "--to", text)
