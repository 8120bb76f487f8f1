"""report.docx as LibreOffice prints it, and what its chapters say for each kind of line."""

import re
from dataclasses import replace

import pytest
from office import printed_pages
from plantillado.core.checks.analysis import Finding
from plantillado.core.export import words
from plantillado.core.export.blocks import Bullets, Figure, Formula, Heading, Paragraph, Table, format_number
from plantillado.core.export.key_names import key_name
from plantillado.core.export.report import assumptions, basis, figures, report_blocks, results
from plantillado.core.export.tables import sheets_of
from plantillado.core.export.tables.budget import Bill
from plantillado.core.export.word import write_document
from plantillado.core.language import Text
from plantillado.core.standards.loader import load_criteria, standard_names
from plantillado.core.stations import format_station
from submissions import OWNER, TYPED, busy, failing, plain, read_layer


def text_of(blocks):
    parts = []
    for block in blocks:
        match block:
            case Heading() | Paragraph():
                parts.append(block.text)
            case Bullets():
                parts += block.items
            case Formula():
                parts += [block.expression, block.worked, block.clause]
            case Table():
                assert all(len(row) == len(block.headers) for row in block.rows)
                parts += [*block.headers, *(str(cell) for row in block.rows for cell in row if cell is not None)]
    return "\n".join(parts)


def squeezed(text):
    return "".join(text.split())


@pytest.fixture(scope="module")
def pages(failing_folder):
    return printed_pages(failing_folder / "report.docx")


def test_violations_stand_on_the_first_page(pages, failing_folder):
    errors = [each for each in read_layer(failing_folder / "design.gpkg", "findings") if each["severity"] == "error"]
    assert f"DOES NOT COMPLY with CEO 2012, 34.5 kV: {len(errors)} violations" in pages[0]
    for first_of_its_kind in {each["rule"]: each for each in reversed(errors)}.values():
        assert squeezed(first_of_its_kind["message"]) in squeezed(pages[0])
    assert all("Preliminary: not a survey" in page for page in pages)
    assert "DOES NOT COMPLY" in pages[-1] and "CN205-0001" in pages[-1] and "Signature" in pages[-1]


def test_it_prints_the_numbers_of_the_geopackage_and_typed_text_as_it_is(pages, failing_folder):
    printed = " ".join(pages)
    for each in read_layer(failing_folder / "design.gpkg", "supports"):
        assert f"{each['number']} {format_station(each['station_m'], 1)} {each['ground_m']:.2f}" in printed
    for each in read_layer(failing_folder / "design.gpkg", "spans"):
        assert f"{each['c_hot_m']:.1f} {each['sag_hot_m']:.2f} {each['clearance_margin_m']:.3f}" in printed
    assert squeezed(format_number(failing().cost, 0, "en")) in squeezed(pages[0] + pages[1])
    assert squeezed(TYPED) in squeezed(pages[0]) and OWNER in pages[0] + pages[1]
    assert not re.search("[\ufdd0\ufdd1]", printed)


def test_a_thousand_violations_leave_the_verdict_and_the_caveat_on_the_first_page(tmp_path):
    message = Text("A long message. " * 14, "Un mensaje largo. " * 14)
    found = tuple(Finding("error", f"rule-{at % 20}", at, None, None, "CEO 2012", message) for at in range(1000))
    design = replace(busy(), analysis=replace(busy().analysis, findings=found))
    write_document(tmp_path / "first.docx", "Línea de prueba " * 12, results.first_page(design, "es"), "es", "Memoria")
    first = printed_pages(tmp_path / "first.docx")[0]
    assert "1000 incumplimientos" in first and "Otros incumplimientos: 99" in first and "Levante el trazado" in first


@pytest.mark.parametrize("language", ["es", "en"])
@pytest.mark.parametrize(
    ("design", "has", "lacks"),
    [
        (lambda: plain("ceo-34.5"), ["earth wire keeps", "Sulzberger", "No obstacles"], ["Broms", "Preliminary"]),
        (lambda: plain("ceo-lv"), ["low voltage"], ["Spacing of the phases", "earth wire keeps", "Dampers are"]),
        (lambda: plain("ceo-13.2", underbuild="quadruplex-1-0", equipment=("transformer-75",)), ["bundle has"], []),
        (lambda: plain("aire-34.5"), ["Broms", "broken conductor", "Reduced wind"], ["messenger"]),
        (lambda: plain("aire-13.2", "urban", configuration="spacer"), ["only the messenger", "Spacers"], []),
        (busy, ["Owners and parcels", "Trees to clear", "Dampers are", "Río Cauca"], ["No obstacles"]),
    ],
)
def test_each_kind_of_line_gets_its_own_chapters(design, has, lacks, language, monkeypatch):
    monkeypatch.setattr(figures._Chart, "done", lambda _, caption: Figure(b"", caption(language)))
    text = text_of(report_blocks(design(), language))
    assert not re.search(r"\b(nan|inf)\b|Text\(|np\.|[{}]", text)
    if language == "en":
        assert all(each in text for each in has) and not any(each in text for each in lacks)
        assert all(each.en in text for each in design().criteria.departures.values())
    else:
        assert not re.findall(r"\b(?:the|and|of|with|tables?)\b(?!\.xlsx)", text)


def test_only_assumed_values_that_the_design_uses_are_listed():
    def listed(design):
        return {".".join(path) for path, _ in assumptions.used_assumptions(design, Bill(design))}

    design = busy()
    keys, used = listed(design), {each.structure.pole for each in design.layout}
    assert {key.split(".")[1] for key in keys if key.startswith("poles.")} == used
    assert {"site.soil", "obstacles.roads.width_m", "clearances.earth_wire_m", "heads.triangle.phases"} <= keys
    assert not {"obstacles.railways.width_m", "clearances.underbuild_gap_m", "heads.flag.phases"} & keys
    assert not any(key.startswith("obstacles") for key in listed(plain("ceo-34.5")))
    assert listed(design.with_criteria(design.criteria.changed({"site": {"soil": "normal"}}))) == keys - {"site.soil"}
    assert len(assumptions.assumptions(design, "es")[-1].rows) < 45


@pytest.mark.parametrize("standard", standard_names())
def test_every_assumed_key_has_words(standard):
    paths = [path for path, _ in load_criteria(standard).assumptions if path[0] not in assumptions._ELSEWHERE]
    keys = {path[-1] for path in paths} - {"price", "labour"}
    assert not {key for key in keys if key_name(key)[0] == Text(key, key) and key not in ("horizontal", "vertical")}


def test_it_says_which_of_the_laxer_and_stricter_values_were_used():
    creep, density, factor = (each.en for each in basis.choices(load_criteria()))
    assert "the tabulated temperature" in creep and "the tabulated factor for" in density
    assert "1.6 on tangent" in factor and "less than the 2.5" in factor
    changes = {
        "tensioning": {"creep": "formula"},
        "wind": {"density": "altitude"},
        "strength": {"least_pole_factor": 2.5},
    }
    creep, density, factor = (each.en for each in basis.choices(load_criteria(changes=changes)))
    assert "the stricter of" in creep and "at the line's altitude" in density and "meets the 2.5" in factor


def test_a_failed_electrical_check_is_never_under_a_plain_complies():
    design = plain("ceo-13.2")
    loads = {"electrical": {"loads": [{"station_m": 900, "kva": 40_000}]}}
    overloaded = design.with_criteria(design.criteria.changed(loads))
    verdict, listed = results.first_page(overloaded, "en")[:2]
    assert overloaded.compliant and verdict.alert and "electrical checks NOT MET" in verdict.text
    assert (
        len(listed.items)
        == len(words.failed_electrical_checks(overloaded))
        > len(words.failed_electrical_checks(design))
    )


def test_the_report_and_the_workbook_list_changed_rules_in_words():
    design = plain("ceo-34.5")
    changes = {"clearances": {"ground_m": 5}, "strength": {"hypotheses": {"wind": {"functions": ["strain"]}}}}
    lax = design.with_criteria(design.criteria.changed(changes))
    (sheet,) = (each for each in sheets_of(lax, "es") if each.name.es == "Reglas cambiadas")
    ground, hypothesis = sheet.table("es").rows
    assert ground == ["Distancias de seguridad: al terreno", "5,6\u00a0m", "5\u00a0m", "clearances.ground_m"]
    assert (hypothesis[0], hypothesis[2]) == ("Hipótesis «Viento máximo, tracciones reales»: se aplica a", "Retención")
    assert sheet.table("es") in report_blocks(lax)
    assert "Reglas cambiadas" not in [each.name.es for each in sheets_of(design, "es")]
