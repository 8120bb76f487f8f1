"""Conductors and dampers compared, and the workers that share the spotting."""

import csv
import multiprocessing
import subprocess
import sys

import numpy as np
import pytest
from corridors import profile_of
from geodata import EAST, NORTH, refusal, write_lines, write_plane
from plantillado.core import comparison, parallel
from plantillado.core.cli import main
from plantillado.core.comparison import compare_variants, comparison_remarks, comparison_table, conductor_names
from plantillado.core.design import design_line
from plantillado.core.electrical.hot_curve import with_thermal_hot_curve
from plantillado.core.errors import Cancelled
from plantillado.core.export.blocks import Table
from plantillado.core.export.plain_table import write_csv
from plantillado.core.standards.loader import load_criteria

PROFILE = profile_of(vertices=[(0, 0), (450, 0)], ground=lambda x, y: 1000 + 6 * np.sin(x / 90) + 0 * y)
CRITERIA = load_criteria("ceo-13.2")


def workers(monkeypatch, count):
    monkeypatch.setattr(parallel, "worker_count", lambda: count)


def variants(designs):
    return [(design.criteria.line.conductor, design.criteria.line.dampers) for design in designs]


def test_workers_give_each_variant_its_own_design_in_order_of_total_cost(monkeypatch):
    workers(monkeypatch, 2)
    designs = compare_variants(PROFILE, CRITERIA, ["partridge", "Raven", "raven"], dampers=[False], step_m=15)
    assert variants(designs) == [("raven", False), ("partridge", False)]
    assert designs[0].analysis.total_cost < designs[1].analysis.total_cost
    alone = design_line(PROFILE, designs[1].criteria, step_m=15)
    assert (designs[1].layout, designs[1].cost, designs[1].lower_bound) == (alone.layout, alone.cost, alone.lower_bound)


def test_a_cheaper_variant_that_fails_comes_last(monkeypatch):
    def without_middle_supports(profile, criteria, **options):
        design = design_line(profile, criteria, **options)
        return design.with_layout([design.layout[0], design.layout[-1]]) if criteria.line.dampers else design

    workers(monkeypatch, 0)
    monkeypatch.setattr(comparison, "design_line", without_middle_supports)
    first, last = compare_variants(PROFILE, CRITERIA, ["raven"], (True, False), method="template")
    assert (first.compliant, last.compliant) == (True, False)
    assert last.analysis.total_cost < first.analysis.total_cost


def test_what_the_standard_forbids_is_left_out_but_a_mistake_is_refused():
    urban = CRITERIA.changed({"site": {"area": "urban"}})
    assert variants(compare_variants(PROFILE, urban, ["raven"], method="template")) == [("raven", False)]
    assert "no dampers" in refusal(compare_variants, PROFILE, urban, ["raven"], [True])
    assert "Did you mean raven" in refusal(compare_variants, PROFILE, CRITERIA, ["penguin", "ravn"])


def test_an_error_in_a_worker_reaches_the_caller(monkeypatch):
    workers(monkeypatch, 2)
    assert "The step is 9000 m" in refusal(compare_variants, PROFILE, CRITERIA, ["raven"], step_m=9000)


@pytest.mark.parametrize("count", [0, 2])
def test_cancelling_ends_the_workers(monkeypatch, count):
    def cancel(fraction):
        calls.append(fraction)
        if len(calls) > 2:
            raise Cancelled

    calls = []
    workers(monkeypatch, count)
    with pytest.raises(Cancelled):
        compare_variants(PROFILE, CRITERIA, progress=cancel)
    assert not multiprocessing.active_children()


def test_no_process_is_started_inside_qgis(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "executable", "C:/OSGeo4W/bin/qgis-bin.exe")
        assert parallel.worker_count() == 0
    monkeypatch.setitem(sys.modules, "qgis.core", sys)
    assert parallel.worker_count() == 0


def test_a_script_needs_no_main_guard(tmp_path):
    (tmp_path / "tasks.py").write_text("import os\ndef pid(state, item, progress):\n    return os.getpid()\n")
    (tmp_path / "script.py").write_text(
        "import os, tasks\n"
        "from plantillado.core import parallel\n"
        "parallel.worker_count = lambda: 2\n"
        "print('started')\n"
        "with parallel.Workers({}, dict) as workers:\n"
        "    print(len(set(workers.map(tasks.pid, range(4))) - {os.getpid()}))\n"
    )
    run = subprocess.run([sys.executable, "script.py"], cwd=tmp_path, capture_output=True, text=True, timeout=120)
    assert (run.stdout.split(), run.stderr) == (["started", "2"], "")


def test_the_command_prints_and_writes_the_table(tmp_path, capsys, monkeypatch):
    workers(monkeypatch, 0)
    write_plane(tmp_path / "dem.tif")
    write_lines(tmp_path / "route.gpkg", [(EAST + 100, NORTH + 500), (EAST + 500, NORTH + 500)])
    files = [f"--route={tmp_path / 'route.gpkg'}", f"--dem={tmp_path / 'dem.tif'}", f"--out={tmp_path}"]
    options = ["--standard=ceo-13.2", "--conductors=penguin, raven", "--dampers=no", "--method=template"]
    assert main(["compare", *files, *options, "--language=en"]) == 0
    rows = list(csv.DictReader((tmp_path / "comparison.csv").read_text("utf-8-sig").splitlines()))
    assert [(row["Conductor"], row["Dampers"]) for row in rows] == [("raven", "no"), ("penguin", "no")]
    parts = float(rows[0]["Structures (COP)"]) + float(rows[0]["Cables (COP)"])
    assert float(rows[0]["Total (COP)"]) == pytest.approx(parts, abs=1)
    assert "penguin" in capsys.readouterr().out


def test_names_stay_text_in_the_table(tmp_path):
    write_csv(Table(["a", "b"], [["=1+1", -12345.5]], decimals=1), tmp_path / "table.csv", "es")
    assert (tmp_path / "table.csv").read_text("utf-8-sig").splitlines()[1] == "'=1+1;-12345,5"


def test_a_verdict_in_the_table_has_its_caveats(monkeypatch):
    workers(monkeypatch, 0)
    # 306 A, between the ampacities of Raven and Partridge.
    loaded = CRITERIA.changed({"electrical": {"loads": [{"kva": 7000}]}})
    designs = compare_variants(PROFILE, loaded, ["raven", "partridge"], [False], method="template")
    assert [row[3] for row in comparison_table(designs, "en").rows] == ["mechanical yes, electrical NO (2)", "yes"]
    assert "electrical checks is No. 2" in comparison_remarks(designs)[0].en
    lax = designs[1].with_criteria(designs[1].criteria.changed({"clearances": {"ground_m": 4}}))
    assert comparison_table([lax], "es").rows[0][3] == "sí, con reglas cambiadas"


def test_each_conductor_takes_its_own_hot_curve(monkeypatch):
    workers(monkeypatch, 0)
    heated = CRITERIA.changed({"line": {"conductor": "partridge"}, "electrical": {"hot_current_a": 280}})
    thin, thick = compare_variants(PROFILE, heated, ["raven", "partridge"], [False], method="template")
    alone = with_thermal_hot_curve(heated.changed({"line": {"conductor": "raven"}}), PROFILE.ground_m.max())
    assert thin.criteria.line.hot_c == alone.line.hot_c > thick.criteria.line.hot_c + 20


def test_the_command_names_a_conductor_that_overheats_and_a_layer_that_is_far(tmp_path, capsys, monkeypatch):
    workers(monkeypatch, 0)
    write_plane(tmp_path / "dem.tif")
    write_lines(tmp_path / "route.gpkg", [(EAST + 100, NORTH + 500), (EAST + 500, NORTH + 500)])
    write_lines(tmp_path / "roads.gpkg", [(EAST, NORTH), (EAST + 500, NORTH)])
    (tmp_path / "hot.toml").write_text("[electrical]\nhot_current_a = 560")
    files = {"route": "route.gpkg", "dem": "dem.tif", "obstacles": "roads.gpkg", "criteria": "hot.toml", "out": "."}
    options = ["--conductors=1/0, 266,8", "--dampers=no", "--method=template", "--language=en"]
    assert main(["compare", *(f"--{key}={tmp_path / name}" for key, name in files.items()), *options]) == 0
    printed = capsys.readouterr().out
    assert ("partridge" in printed, "raven" in printed) == (True, False)
    assert "1/0 is left out" in printed
    assert "Warning in 1: roads.gpkg: none of its features" in printed


def test_conductors_as_people_list_them():
    assert conductor_names("1/0,4/0, 266,8,raven; 336,4") == ["1/0", "4/0", "266,8", "raven", "336,4"]
    assert conductor_names("cf-125,1/0,477,795") == ["cf-125", "1/0", "477", "795"]
