"""Towers in the checker, the search, the bound, editing and the outputs."""

import itertools
import json
from dataclasses import replace

import pytest
from corridors import profile_of
from plantillado.core.checks.judge import judge
from plantillado.core.checks.strength import TOWER_CHECKS, support_items
from plantillado.core.cli import main
from plantillado.core.cli.foundation import SAMPLES
from plantillado.core.design import check_line, design_line
from plantillado.core.export.blocks import Figure
from plantillado.core.export.report import report_blocks
from plantillado.core.export.stakeout import stakes_of
from plantillado.core.geotechnics.settings import LegLoad
from plantillado.core.geotechnics.sizing import size_foundation
from plantillado.core.layout import Structure, Support
from plantillado.core.standards.loader import load_criteria
from plantillado.core.storage import load_design, save_design
from tower_lines import hilly, judged, level, rules, tower

LINE = ["T+6", "A+6", "T+6"]
KEYS = ("compression_kn", "uplift_kn", "shear_x_kn", "shear_y_kn")


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    path = tmp_path_factory.mktemp("towers") / "design.gpkg"
    save_design(hilly(), path)
    return path


def test_a_hilly_line_complies_and_its_bills_add_up():
    design = hilly()
    assert design.compliant
    assert 0.4 * design.cost < design.lower_bound <= design.cost <= design.template_cost
    for each in design.analysis.supports:
        items = support_items(design.criteria, each)
        assert sum(item.cost for item in items) == pytest.approx(each.cost)
        concrete_m3 = next(item.quantity for item in items if item.key == "concrete")
        assert concrete_m3 == pytest.approx(4 * each.tower.foundation.quantities["concrete_m3"])


def test_each_foundation_carries_every_load_between_its_extremes_and_is_the_cheapest_for_its_loads():
    for each in hilly().analysis.supports:
        own = each.tower.foundation
        assert size_foundation(own.settings, own.loads, own.leg_spacing_m).dimensions == own.dimensions
        fixed = replace(own.settings.footing, width_m=each.foundation.width_m, depth_m=each.foundation.depth_m)
        pressing, *_, unloaded = own.loads
        between = [
            LegLoad(
                "",
                *(share * getattr(pressing, key) + (1 - share) * getattr(unloaded, key) for key in KEYS),
                sustained_kn=0,
            )
            for share in (0.1, 0.3, 0.6)
        ]
        assert size_foundation(replace(own.settings, footing=fixed), between).compliant
        for leg in each.tower.legs:
            assert leg.compression_dan <= 100 * pressing.compression_kn
            assert leg.uplift_dan <= 100 * own.loads[1].uplift_kn
            assert max(leg.across_dan / pressing.shear_x_kn, leg.along_dan / pressing.shear_y_kn) <= 100
        assert own.loads[0].lasting_kn < own.loads[0].compression_kn


def test_clearance_grows_with_altitude():
    low, high = (judged(LINE, ground=lambda x, y, m=m: m + 0 * x).spans[0].clearance_margin_m for m in (900, 3000))
    assert low - high == pytest.approx(6.1 * 0.03 * 2000 / 300, abs=0.05)


@pytest.mark.parametrize(
    ("bodies", "span_m", "changes", "rule"),
    [
        (["T+15", "A+15", "T+15"], 490, {}, "wind-span"),
        (["T+15", "A-6", "T+15"], 330, {}, "swing"),
        (["T-6", "A+15", "T-6"], 100, {"assemblies": {"A": {"rating": {"weight_span_m": 300}}}}, "weight-span"),
        (["T+15", "B-6", "T+15"], 100, {"assemblies": {"B": {"rating": {"uplift_span_m": 300}}}}, "uplift-span"),
        (LINE, 400, {"assemblies": {"T": {"rating": {"unbalance": 0.3}}}}, "longitudinal"),
        (LINE, 400, {"site": {"zone": "5", "terrain": "D"}, "zones": {"5": {"wind_m_s": 50}}}, "transverse"),
        (LINE, 400, {"poles": {"A+6": {"strength_dan": 5000}}}, "leg"),
        (
            LINE,
            400,
            {"towers": {"foundations": {"stiff-clay": {"search": {"largest_width_m": 1.2}}}}},
            "tower-foundation",
        ),
    ],
)
def test_each_rating_can_fail(bodies, span_m, changes, rule):
    found = rules(judged(bodies, span_m, **changes))
    assert {rule, f"{rule}-earth"} & {*TOWER_CHECKS, "swing", "tower-foundation"} <= found


def test_a_body_of_another_type_is_a_violation():
    corridor = judged(LINE).rigging.corridor
    mixed = replace(tower(400, "A+6"), structure=Structure("A", "AA+6", "none", "", "sized"))
    assert rules(judge(corridor, (tower(0, "T+6"), mixed, tower(800, "T+6")))) == {"body"}


@pytest.mark.parametrize(
    ("bodies", "types"),
    [
        (["T+3", "AA+6", "T+6"], ["T", "AA", "T"]),
        (["T+3", "C+6", "T+6"], ["T", "C", "T"]),
        (["A+3", "T+6", "A+6"], None),
    ],
)
def test_a_given_body_brings_its_type_or_a_violation(bodies, types):
    corridor = judged(LINE).rigging.corridor
    given = [Support(400.0 * at, kept=Structure(pole=body)) for at, body in enumerate(bodies)]
    design = check_line(corridor.profile, corridor.criteria, given)
    assert [each.structure.pole for each in design.layout] == bodies
    assert design.compliant == bool(types)
    assert not types or [each.code for each in design.analysis.supports] == types


def test_no_cable_is_strung_above_the_design_tension():
    analysis = judged(LINE, line={"conductor": "falcon-aw"})
    assert analysis.rigging.span_tensions[0].horizontal_dan.max() == pytest.approx(3800)


@pytest.mark.parametrize("changes", [{"site": {"soil": "wet-sand"}}, {"line": {"earth_wire": "", "dampers": False}}])
def test_other_soils_and_cables(changes):
    assert judged(["T+9", "A+9", "T+9"], **changes).compliant


def test_the_search_matches_brute_force_and_the_bound_stays_under_it():
    bodies = ["A+0", "A+6", "A+12", "B+0", "C+0", "T-6", "T+0", "T+6"]
    criteria = load_criteria("retie-115", changes={"line": {"poles": bodies}})
    design = design_line(profile_of(vertices=[(0, 0), (760, 0)], ground=level), criteria, step_m=40)
    trials = (
        judge(design.corridor, (tower(0, first), tower(at_m, middle), tower(760, last)))
        for first, middle, last, at_m in itertools.product(bodies[5:], bodies[:3], bodies[5:], (320, 360, 400))
    )
    best = min(each.cost for each in trials if each.compliant)
    assert design.compliant
    assert design.lower_bound <= design.cost <= 1.01 * best
    assert design.lower_bound <= best


def test_it_reopens_the_same(saved):
    assert [each.cost for each in load_design(saved).analysis.supports] == [
        each.cost for each in hilly().analysis.supports
    ]


@pytest.mark.parametrize(
    ("language", "words"), [("es", ("poste", "retenida", "sulzberger")), ("en", ("pole ", "poles ", "guy"))]
)
def test_the_report_speaks_of_towers_only(language, words):
    text = "\n".join(str(block) for block in report_blocks(hilly(), language) if not isinstance(block, Figure)).lower()
    assert "kzt" in text
    assert not [text[max(at - 60, 0) : at + 60] for word in words if (at := text.find(word)) >= 0]


def test_each_leg_has_a_stake():
    assert [each.name for each in stakes_of(hilly())][:6] == ["1", "1A", "1B", "1C", "1D", "2"]


def test_the_command_reports_the_designed_foundations(saved, tmp_path):
    assert main(["foundation", str(saved), "--out", str(tmp_path), "--tower", "2"]) == 0
    (record,) = json.loads((tmp_path / "foundation.json").read_text(encoding="utf-8"))["towers"]
    assert (record["number"], record["dimensions"]) == (2, hilly().analysis.supports[1].tower.foundation.dimensions)
    assert (tmp_path / "foundation.docx").stat().st_size > 10_000


def test_the_command_sizes_for_another_soil_and_tells_a_failure(saved, tmp_path, capsys):
    soil = tmp_path / "soil.toml"
    soil.write_text(
        (SAMPLES / "footing.toml").read_text("utf-8").replace("largest_width_m = 6.0", "largest_width_m = 1.1"), "utf-8"
    )
    assert (
        main(
            ["foundation", str(saved), "--soil", str(soil), "--tower", "1", "--out", str(tmp_path), "--language", "en"]
        )
        == 1
    )
    said = capsys.readouterr().out
    assert "DOES NOT COMPLY: 1/1" in said
    assert "its loads are not used" in said


def test_the_command_refuses_what_it_cannot_do(saved, tmp_path, capsys):
    for arguments in ([saved, "--tower", 99], [SAMPLES / "footing.toml", "--tower", 1], [saved, "--soil", "none.toml"]):
        assert main(["foundation", *map(str, arguments), "--out", str(tmp_path / "out")]) == 2
    assert "99" in capsys.readouterr().err
    assert not (tmp_path / "out").exists()
