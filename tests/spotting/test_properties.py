"""What holds of any spotted line."""

from dataclasses import replace

import numpy as np
import pytest
from brute_force import unpruned
from corridors import obstacle, profile_of
from lines import STANDARDS, criteria_of, messages, rules, straight, turning
from plantillado.core.cables.catenary import departure, height_m
from plantillado.core.checks.stringing import template_of
from plantillado.core.design import design_line
from plantillado.core.errors import Cancelled, InputError
from plantillado.core.layout import Structure, Support
from plantillado.core.spotting.clearing import Curves
from plantillado.core.spotting.effort import effort_for
from plantillado.core.spotting.graph import Graph
from plantillado.core.spotting.lattice import Lattice, regular_stations_m
from plantillado.core.spotting.pins import required_pins
from plantillado.core.spotting.prices import _loads
from plantillado.core.spotting.spotter import Spotter
from random_lines import hills


@pytest.fixture(scope="module")
def rolling_line():
    return design_line(hills(11, 3600, turns=2), criteria_of())


@pytest.mark.parametrize(("seed", "standard"), list(enumerate(STANDARDS)))
def test_random_lines_comply_and_lie_between_the_bound_and_the_template(seed, standard):
    design = design_line(hills(seed, 1900, relief=0.5 + seed % 3 * 0.6, turns=2), criteria_of(standard))
    assert messages(design.analysis) == []
    assert 0 < design.lower_bound <= design.cost <= design.template_cost
    stations_m = [support.station_m for support in design.layout]
    assert set(design.profile.route.vertex_stations_m.tolist()) <= set(stations_m)


def test_needed_rises_are_those_of_the_lowest_curve_that_clears():
    rng = np.random.default_rng(0)
    ahead_m, above_m = np.arange(5.0, 300, 5), np.cumsum(rng.normal(0, 1.5, 59)) - 4
    needs_m = Curves(ahead_m, np.array(800.0)).needed_rises_m(above_m)
    for end, (span_m, rise_m) in enumerate(zip(ahead_m, needs_m, strict=True)):
        cable_m = height_m(ahead_m[: end + 1], departure(span_m, rise_m, 800.0), 800.0)
        assert (cable_m - above_m[: end + 1]).min() == pytest.approx(0, abs=1e-6)


@pytest.fixture(scope="module")
def graph(rolling_line):
    corridor = rolling_line.corridor
    lattice = Lattice(corridor, required_pins(corridor), regular_stations_m(corridor, 45), sample_m=9)
    return Graph(lattice, effort_for(corridor, 45).fineness)


def test_bisected_prices_are_those_of_trying_every_bin(graph):
    for table in list(graph.prices._tables)[::5]:
        loads = _loads(table)
        tried = table.menu.cheapest(loads, np.tile(table.options, (len(loads.wind_span_m), 1))).cost
        bisected = graph.lattice.criteria.cache[table][:, :: table.detail.class_stride].ravel()
        # Weight can steady a pole, so a heavier bin is now and then the cheaper.
        assert np.isclose(bisected, tried).mean() > 0.9


def test_one_support_is_priced_as_many_are(graph):
    rng, prices = np.random.default_rng(0), graph.prices
    for node in rng.choice(np.flatnonzero(graph.lattice.allowed), 200):
        wind_span_m, slope_break, tension = rng.uniform(0, 500), rng.normal(0, 0.7), rng.integers(20)
        tables = prices.table[node]
        costs = np.where(tables >= 0, prices.cost(prices.row(tables, wind_span_m, slope_break), tension), np.inf)
        assert prices.by_role(node, wind_span_m, slope_break, tension) == costs.tolist()


def test_the_search_is_no_dearer_than_the_unpruned_one():
    design = design_line(hills(4, 1900, turns=1), criteria_of(), step_m=18, bound=False)
    assert design.cost <= unpruned(design.corridor, 18).cost


def test_the_same_input_gives_the_same_line(rolling_line):
    fresh = criteria_of().changed({})
    assert design_line(rolling_line.profile, fresh, bound=False).layout == rolling_line.layout


def test_a_long_line_has_anchors_at_most_three_kilometres_apart(rolling_line):
    firm_m = [each.station_m for each in rolling_line.analysis.supports if each.function in ("anchor", "terminal")]
    assert len(firm_m) > 2
    assert np.diff(firm_m).max() <= 3000


def test_the_template_on_level_ground_takes_the_farthest_spot():
    criteria = criteria_of(line={"poles": ["11x1050"]})
    design = design_line(straight(1500), criteria, method="template", step_m=2, bound=False)
    template = template_of(design.analysis)
    # The foot curve meets level ground where the ground curve just touches it.
    room_m = template.attachment_height_m - template.clearance_m
    farthest_m = 2 * template.hot_parameter_m * np.arccosh(1 + room_m / template.hot_parameter_m)
    assert template.ground_m(0.0) - template.foot_m(farthest_m / 2) == pytest.approx(0, abs=1e-6)
    assert design.compliant
    assert farthest_m - 6 < np.median([span.length_m for span in design.analysis.spans]) <= farthest_m


def test_a_sharp_valley_gets_no_lifted_running_support():
    design = design_line(straight(900, lambda x, y: 100 + 0.45 * np.abs(x - 450)), criteria_of(), bound=False)
    assert design.compliant
    assert all(each.weight_span_cold_m >= 0 for each in design.analysis.supports if each.function == "tangent")


@pytest.mark.parametrize(
    ("turn_deg", "functions"), [(1.5, {"tangent", "angle"}), (20, {"angle", "strain"}), (70, {"strain"})]
)
def test_the_structure_follows_the_deflection(turn_deg, functions):
    design = design_line(turning(250, turn_deg), criteria_of(), bound=False)
    assert design.compliant
    assert {each.function for each in design.analysis.supports if each.deflection_deg} <= functions


def test_a_turn_that_no_assembly_takes_is_the_only_violation():
    design = design_line(turning(300, 110), criteria_of("aire-13.2"))
    assert rules(design.analysis) == {"deflection"}
    assert design.lower_bound is None


def test_an_impossible_crossing_is_marked_and_the_rest_complies():
    river = obstacle("navigable_water", "LINESTRING(500 -200, 500 200)", width_m=60.0, clearance_m=25.0)
    design = design_line(straight(1100, obstacles=[river]), criteria_of())
    assert 1 <= len(design.analysis.errors) <= 2
    assert all(430 < finding.station_m < 570 for finding in design.analysis.errors)
    assert "taller" in design.analysis.errors[0].message.en


def test_locked_supports_keep_their_station_and_what_was_chosen():
    locked = [Support(333.3), Support(610, kept=Structure("H-RET", "14x1350"), label="P7")]
    design = design_line(hills(3, 1000), criteria_of(), locked=locked)
    kept = {support.station_m: support for support in design.layout if support.locked}
    assert design.compliant
    assert list(kept) == [333.3, 610]
    assert (kept[610].structure.assembly, kept[610].structure.pole, kept[610].label) == ("H-RET", "14x1350", "P7")


def test_respotting_mends_a_gap_and_leaves_the_rest_in_place(rolling_line):
    stations_m = [support.station_m for support in rolling_line.layout]
    free = [row for row, each in enumerate(rolling_line.analysis.supports) if each.function == "tangent"][4:7]
    broken = rolling_line.with_layout(each for row, each in enumerate(rolling_line.layout) if row not in free)
    window = stations_m[free[0] - 1], stations_m[free[-1] + 1]
    mended = Spotter(rolling_line.corridor).respot(broken.layout, [window])

    def outside(layout):
        return [each.station_m for each in layout if not window[0] < each.station_m < window[1]]

    assert not broken.compliant
    assert mended.analysis.compliant
    assert outside(mended.layout) == outside(rolling_line.layout)


def test_respotting_a_good_stretch_never_makes_it_dearer(rolling_line):
    again = Spotter(rolling_line.corridor).respot(rolling_line.layout, [(500, 1500)])
    assert again.analysis.compliant
    assert again.analysis.cost <= rolling_line.cost + 1e-3


@pytest.mark.parametrize("length_m", [12, 45])
def test_a_line_of_one_span(length_m):
    design = design_line(straight(length_m), criteria_of())
    assert design.compliant
    assert [each.function for each in design.analysis.supports] == ["terminal", "terminal"]
    assert design.lower_bound <= design.cost


@pytest.mark.parametrize("step_m", [0, -5, float("nan"), 1e-3, 5000])
def test_an_unusable_step_is_refused(step_m):
    with pytest.raises(InputError, match="The step is"):
        design_line(straight(500), criteria_of(), step_m=step_m)


def test_progress_rises_and_can_cancel():
    seen = []
    design_line(straight(600), criteria_of(), progress=seen.append)
    assert seen == sorted(seen)
    assert seen[-1] == 1

    def stop_halfway(fraction):
        if fraction > 0.3:
            raise Cancelled

    with pytest.raises(Cancelled):
        design_line(straight(600), criteria_of(), progress=stop_halfway)


def test_prices_steer_the_choice_of_pole(rolling_line):
    dear = {name: {"price": 9e7} for name in criteria_of().poles if name.startswith("14")}
    design = design_line(replace(rolling_line.profile), criteria_of(poles=dear), bound=False)
    assert any(support.structure.pole.startswith("14") for support in rolling_line.layout)
    assert design.compliant
    assert not any(support.structure.pole.startswith("14") for support in design.layout)


def test_a_change_of_wind_zone_gets_an_anchor_under_air_e():
    criteria = criteria_of("aire-13.2", ranges=[{"from_m": 900, "to_m": 2000, "zone": "I"}])
    design = design_line(hills(2, 2000, relief=0.5), criteria, bound=False)
    assert messages(design.analysis) == []
    assert [each.station_m for each in design.analysis.supports if each.function == "anchor"] == [900]


def test_a_short_urban_stretch_is_a_section_of_its_own():
    criteria = criteria_of("ceo-13.2", ranges=[{"from_m": 800, "to_m": 880, "area": "urban"}])
    design = design_line(straight(1700), criteria, bound=False)
    assert messages(design.analysis) == []
    assert [section.length_m for section in design.analysis.sections if section.climate.area_name == "urban"] == [80]


def test_without_guys_the_dead_ends_stand_on_special_poles():
    design = design_line(hills(5, 1900, turns=1), criteria_of(line={"guys": False}), bound=False)
    assert messages(design.analysis) == []
    assert not any(each.guys for each in design.analysis.supports)
    assert design.layout[0].structure.pole.startswith("special")


def test_a_sharp_turn_on_a_steep_slope_keeps_its_outer_phases_clear():
    design = design_line(turning(900, 90, lambda x, y: 100 + 0.4 * x - 0.4 * y), criteria_of(), bound=False)
    assert messages(design.analysis) == []


def test_a_winding_line_gets_every_anchor_between_its_turns():
    """No anchor takes these turns, and the legs are too short for the first search to stand in."""
    profile = profile_of((), [(70 * index, 3 * (index % 2)) for index in range(40)])
    design = design_line(profile, criteria_of(areas={"rural": {"anchor_spacing_m": 300}}), bound=False)
    assert messages(design.analysis) == []
    assert sum(each.function == "anchor" for each in design.analysis.supports) >= 9
