"""The lower bound never overstates, and is close."""

import functools
from dataclasses import replace

import numpy as np
import pytest
from bound_audit import audit, shaken
from corridors import obstacle
from lines import criteria_of, straight, turning
from plantillado.core.bound.classes import Classes, class_edges_m
from plantillado.core.bound.ground import Ground
from plantillado.core.bound.guys import GuyLimits
from plantillado.core.bound.limits import LoadLimits
from plantillado.core.bound.proof import covered_lattice, lower_bound
from plantillado.core.bound.stretch import Stretch
from plantillado.core.cables.state import ruling_spans
from plantillado.core.cables.wires import tensions_of
from plantillado.core.corridor import Corridor
from plantillado.core.design import check_line, design_line
from plantillado.core.layout import Structure, Support
from plantillado.core.spotting.levels import levels_of
from plantillado.core.structures.guys import LAYOUTS, guy_directions, guy_stiffness_dan_m, share_load
from plantillado.core.structures.properties import properties_of
from random_lines import hills

LINES = {
    "mountains": ("ceo-34.5", 1700, 2.4, {}),
    "two zones": ("ceo-13.2", 1400, 1.0, {"ranges": [{"from_m": 600, "to_m": 1500, "zone": "I", "soil": "loose"}]}),
    "underbuild": ("ceo-13.2", 1000, 1.5, {"line": {"underbuild": "quadruplex-4-0", "configuration": "vertical"}}),
    "lopsided": ("ceo-13.2", 1000, 1.0, {"line": {"configuration": "flag", "equipment": ["transformer-75"]}}),
    "low voltage": ("ceo-lv", 700, 1.0, {}),
    "broms": ("aire-13.2", 1500, 1.0, {}),
    "towers": ("retie-230", 3500, 0.6, {}),
}


@functools.cache
def designed(name):
    standard, length_m, relief, tables = LINES[name]
    return design_line(hills(len(name), length_m, relief, turns=2), criteria_of(standard, **tables), bound=False)


@pytest.mark.parametrize("name", LINES)
def test_no_compliant_span_is_ruled_out_and_no_support_overpriced(name):
    design, generator = designed(name), np.random.default_rng(1)
    shares, ruled_out = audit(design.corridor, [shaken(design, generator) for _ in range(20)], design.step_m)
    assert ruled_out == []
    assert [each for share, each in shares if share > 1 + 1e-6] == []
    assert len(shares) > 20
    assert np.mean([share for share, _ in shares]) > (0.8 if name == "towers" else 0.92)


@pytest.mark.parametrize("name", LINES)
def test_on_a_lines_own_stations_it_is_just_under_its_cost(name):
    """With nowhere else to stand, little slack is left to hide an overstatement."""
    design = designed(name)
    assert design.compliant
    assert 0.8 * design.cost < lower_bound(design.corridor, design.layout, 1e4) <= design.cost


@pytest.mark.parametrize(
    ("profile", "standard", "tables", "locked"),
    [
        # Guys that only the rural side allows, on the support between it and a town.
        (
            turning(90, 70),
            "aire-13.2",
            {"ranges": [{"from_m": 90, "to_m": 900, "area": "urban"}]},
            [Support(90, kept=Structure(guy_layout="square-back"))],
        ),
        # A corner assembly on a straight line.
        (straight(150), "ceo-13.2", {}, [Support(75, kept=Structure("HOR-ESQ"))]),
        # A bank that begins beside the narrow end of a wide span.
        (
            straight(300, lambda x, y: 100 + 9.0 * ((x > 199) & (x < 230) & (y > 2.6))),
            "ceo-34.5",
            {},
            [Support(100, kept=Structure("3P-RET")), Support(200, kept=Structure("TRI-RET"))],
        ),
    ],
)
def test_it_covers_what_the_user_chose(profile, standard, tables, locked):
    ends = [Support(0), Support(profile.route.end_m)]
    design = check_line(profile, criteria_of(standard, **tables), [*ends, *locked])
    assert design.compliant
    layout = [replace(each, kept=each.structure) for each in design.layout]
    assert 0.9 * design.cost < lower_bound(design.corridor, layout, 5) <= design.cost


def test_a_long_line_is_proved_within_five_per_cent():
    design = design_line(hills(4, 6500, relief=0.4, turns=1), criteria_of())
    assert design.cost / 1.05 < design.lower_bound <= design.cost


def test_each_anchor_that_the_spacing_asks_for_is_counted():
    """On level ground the line is otherwise the same, so the bounds differ by about what the designs do."""
    few, many = (
        design_line(straight(1500), criteria_of("ceo-13.2", areas={"rural": {"anchor_spacing_m": spacing_m}}))
        for spacing_m in (3000, 450)
    )
    assert many.lower_bound <= many.cost
    assert many.lower_bound - few.lower_bound > 0.7 * (many.cost - few.cost) > 0


def test_a_crossing_raises_it():
    road = obstacle("road", "LINESTRING(300 -200, 300 200)", width_m=20.0, clearance_m=9.0)
    plain, crossing = (design_line(straight(600, obstacles=each), criteria_of("ceo-13.2")) for each in ([], [road]))
    assert plain.lower_bound < crossing.lower_bound <= crossing.cost


@pytest.mark.parametrize("standard", ["ceo-34.5", "ceo-lv", "retie-115"])
def test_every_sections_tensions_lie_within_its_class(standard):
    criteria, generator = criteria_of(standard), np.random.default_rng(2)
    levels = levels_of(criteria, Corridor(straight(100), criteria).sites.stretches[0].climate)
    classes = Classes(levels, class_edges_m(levels, 10, 1.6), 1.6, np.ones(len(levels.wires)))
    figures_m = np.exp(generator.uniform(*np.log(classes.edges_m[[0, -1]]), 5000))
    truxa, own = generator.uniform(1, 1.6, 5000), classes.edges_m[1:-1].searchsorted(figures_m)
    for index, wire in enumerate(levels.wires):
        real = tensions_of(criteria, wire, levels.climate, figures_m * truxa, truxa)
        least_dan, most_dan = classes.tension_dan[:, :, index, own]
        assert ((least_dan <= real.horizontal_dan) & (real.horizontal_dan <= most_dan)).all()
        assert (real.sagging_parameter_m() <= classes.hot_m(index)[own]).all()


def test_no_section_passes_the_truxa_factor_of_its_stations():
    cliff = straight(1500, lambda x, y: 100 + 0.05 * x + 45 * np.tanh((x - 700) / 35))
    lattice, generator = covered_lattice(Corridor(cliff, criteria_of()), [], 9, 30), np.random.default_rng(3)
    ground = Ground(lattice)
    stretch = Stretch(ground, *lattice.stretches[0])
    most = np.array([1.1, 1.25, np.hypot(1, stretch.steepest)])[stretch.grade]
    assert set(stretch.grade) == {0, 1, 2}
    greatest = np.ones(len(most))
    for _ in range(4000):
        at = generator.integers(1, len(most) - 6) + np.cumsum([0, *generator.integers(4, 14, generator.integers(1, 9))])
        at = at[at < len(most) - 1]
        shapes = generator.integers(0, len(lattice.shapes), len(at))
        heights_m = lattice.base_m[at, shapes] + ground.lowest_m[0, shapes]
        if len(at) > 1:
            truxa = ruling_spans(np.diff(lattice.stations_m[at]), np.diff(heights_m), [0])[1]
            greatest[at] = np.maximum(greatest[at], truxa)
    assert (greatest <= most).all()
    assert greatest.max() > 1.25


@pytest.mark.parametrize("layout", LAYOUTS[1:])
def test_no_greater_force_pulls_the_guys_less_or_bends_the_pole_less(layout):
    criteria, generator, rows = criteria_of(), np.random.default_rng(4), 400
    corridor = Corridor(straight(100), criteria)
    place = corridor.sites.places(np.zeros(1), [corridor.sites.stretches[0].climate])[0]
    poles = properties_of(criteria, [Structure("TRI-RET", "12x1050", layout, "3/8")] * rows, [place] * rows)
    turns_deg, both = generator.uniform(-80, 80, rows), np.ones(rows, bool)
    limits = replace(LoadLimits(*[None] * 9), deflection_deg=turns_deg, has_back=both, has_ahead=both)
    drops_m, signs = generator.uniform(5, 16, (4, rows)), generator.choice([-1, 1], (2, 1, rows))
    guys = GuyLimits(criteria, poles, limits, np.array([drops_m] * 2), signs)
    force_dan, body_dan_m = generator.uniform(-300, 2500, (2, 1, rows)), generator.uniform(0, 900, (1, rows))
    pulls_dan = guys.pulls_dan(force_dan)
    down_dan, hardest_dan = guys.least_tensions_dan(force_dan, pulls_dan, 0 * force_dan)
    moment_dan_m = guys.least_moment_dan_m(force_dan, pulls_dan, body_dan_m)

    greater_dan = (
        force_dan + generator.exponential(600, (2, 200, rows)) * (generator.random((2, 200, rows)) < 0.6)
    ) * signs
    real_dan, left_dan = share_load(
        tuple(greater_dan),
        poles.pole_stiffness_dan_m,
        guy_stiffness_dan_m(poles.guy_axial_dan, 60, drops_m),
        guy_directions(poles.guy_layout, turns_deg, both, both),
    )
    tensions_dan = 2 * real_dan
    present = (np.hypot(*guy_directions(poles.guy_layout, turns_deg, both, both)) > 0)[:, None]
    real_down_dan = (np.maximum(tensions_dan, poles.guy_pretension_dan) * present).sum(axis=0) * np.sin(np.pi / 3)
    real_dan_m = np.hypot(left_dan[0] * poles.guy_height_m + body_dan_m * signs[0], left_dan[1] * poles.guy_height_m)
    for least, real in ((down_dan, real_down_dan), (hardest_dan, tensions_dan.max(axis=0)), (moment_dan_m, real_dan_m)):
        assert (least <= real + 1e-3).all()
        assert least.clip(0).sum() > 0.6 * real.min(axis=0).sum()
