"""Options as people type them, and what the outputs say of criteria that change the standard."""

import json

import docx
import openpyxl
import pytest
from lines import criteria_of, straight
from plantillado.core.cli import build_parser, main
from plantillado.core.cli._options import _against_template
from plantillado.core.design import design_line
from plantillado.core.export.drawings.words import stamps
from plantillado.core.export.outputs import write_outputs
from plantillado.core.storage import load_design, save_design

DESIGN = ["design", "--route", "r.gpkg", "--dem", "a.tif", "--dem", "b.tif", "--out", "o", "--language", "en"]


@pytest.mark.parametrize("option", ["--criteria", "--supports", "--standard", "--route"])
def test_a_second_file_is_refused(option, capsys):
    assert main([*DESIGN, option, "a.toml", option, "b.toml"]) == 2
    assert f"{option} was given twice (a.toml, b.toml)" in capsys.readouterr().err


def test_a_decimal_comma(capsys):
    arguments = build_parser().parse_args([*DESIGN, "--step", "2,5", "--simplify", "1.250"])
    assert (arguments.step, arguments.simplify, arguments.dem) == (2.5, 1.25, ["a.tif", "b.tif"])
    with pytest.raises(SystemExit):
        main([*DESIGN, "--step", "1,250"])
    assert "Write 1250 or 1.250" in capsys.readouterr().err


@pytest.mark.parametrize(("saving_pct", "start"), [(-1e-12, "the same as"), (3.26, "3.3 % less"), (-2, "2.0 % more")])
def test_the_saving(saving_pct, start):
    assert _against_template(saving_pct).en.startswith(start)


def test_a_reopened_design_says_which_rules_were_changed(tmp_path):
    design = design_line(straight(300), criteria_of(clearances={"ground_m": 3.0}), method="template", bound=False)
    save_design(design, tmp_path / "saved.gpkg")
    design = load_design(tmp_path / "saved.gpkg")
    write_outputs(design, tmp_path, ("design", "tables", "report"), "es")
    said = "cumple los criterios del proyecto, que cambian 1 regla de CEO 2012"
    summary = json.loads((tmp_path / "summary.json").read_text())
    assert summary["changed_rules"] == [{"key": "clearances.ground_m", "standard": 5.6, "used": 3.0}]
    assert "REGLAS DE LA NORMA CAMBIADAS: 1" in [each.es for each in stamps(design)]
    report = docx.Document(tmp_path / "report.docx")
    assert any(said in each.text for each in report.paragraphs[:8])
    rows = [[cell.text for cell in row.cells] for table in report.tables[:8] for row in table.rows]
    assert ["Distancias de seguridad: al terreno", "5,6\u00a0m", "3\u00a0m", "clearances.ground_m"] in rows
    workbook = openpyxl.load_workbook(tmp_path / "tables.xlsx")
    assert all(said in sheet["A2"].value for sheet in workbook)
    # A note under the last row could be printed on a page with no rows.
    regulation = workbook["Regulación"]
    assert regulation["A3"].value.startswith("En el montaje")
    assert regulation.cell(regulation.max_row, 1).value == 1
