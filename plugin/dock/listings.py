"""What each table lists, and where a click on it leads."""

from functools import partial
from weakref import WeakKeyDictionary

from qgis.PyQt.QtCore import QObject

from ...core.checks.analysis import FUNCTION_NAMES
from ...core.design import Design
from ...core.export.words import all_hold
from ...core.routing.alternatives import crossing_angles_deg
from ...core.terrain.profile import Profile
from ..locale import tr
from .look import colours, number, percent, t
from .readings import findings_of, saving, station, verdict
from .session import Session
from .tables import Column, Table

_TENTHS = partial(number, decimals=1)
_AROUND = 3  # supports shown to each side of the place zoomed to
_CROSSINGS: WeakKeyDictionary[Profile, int] = WeakKeyDictionary()


class Listings(QObject):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session = session
        self.supports = Table(_support_columns(), several=True)
        self.sections = Table(_section_columns())
        self.findings = Table(_finding_columns(), wraps=True)
        self.designs = Table(_design_columns())
        session.shown.connect(self._list_design)
        session.selected.connect(lambda: self.supports.choose(session.selection))
        session.shown.connect(self._list_documents)
        session.listed.connect(self._list_documents)
        self.supports.picked.connect(self._go_to_supports)
        self.sections.picked.connect(self._go_to_section)
        self.findings.picked.connect(self._go_to_finding)
        self.designs.picked.connect(self._go_to_document)

    def _list_design(self) -> None:
        if (design := self._session.design) is None:
            for table in (self.supports, self.sections, self.findings):
                table.show_rows(())
            return
        analysis, red = design.analysis, colours().error
        failing = {each.support + 1 for each in analysis.errors if each.support is not None}
        low = {analysis.spans[each.span].section for each in analysis.errors if each.span is not None}
        self.supports.show_rows(analysis.supports, lambda row: red if row.number in failing else None)
        self.sections.show_rows(analysis.sections, lambda row: red if row.number in low else None)
        self.findings.show_rows(findings_of(design), lambda row: red if row.severity == "error" else None)

    def _list_documents(self) -> None:
        documents, red = self._session.documents, colours().error
        self.designs.show_rows([each.design for each in documents], lambda row: None if all_hold(row) else red)
        self.designs.choose([row for row, each in enumerate(documents) if each is self._session.document])

    def _zoom(self, design: Design, first: int, last: int, around: int = _AROUND) -> None:
        ends = max(first - around, 0), min(last + around, len(design.layout) - 1)
        self._session.zoomed.emit(*(design.layout[end].station_m for end in ends))

    def _go_to_supports(self, rows: list[int]) -> None:
        self._session.select(rows)
        if rows and (design := self._session.design):
            self._zoom(design, rows[0], rows[-1])

    def _go_to_section(self, rows: list[int]) -> None:
        if rows and (design := self._session.design):
            section = design.analysis.sections[rows[0]]
            self._session.select(range(section.from_support - 1, section.to_support))
            self._zoom(design, section.from_support - 1, section.to_support - 1, 1)

    def _go_to_finding(self, rows: list[int]) -> None:
        if rows and (design := self._session.design):
            finding = findings_of(design)[rows[0]]
            span = int(design.analysis.rigging.span_at(finding.station_m))
            self._session.select([] if finding.support is None else [finding.support])
            self._zoom(design, span, span + 1, _AROUND - 1)
            self._session.point(finding.station_m)

    def _go_to_document(self, rows: list[int]) -> None:
        if rows and (document := self._session.documents[rows[0]]) is not self._session.document:
            self._session.show(document)
            self._session.overviewed.emit()


def _support_columns() -> list[Column]:
    return [
        Column(t("No.", "N.º"), lambda row: row.number, str),
        Column(t("Station", "Abscisa"), lambda row: row.station_m, station),
        Column(t("Structure", "Estructura"), lambda row: row.name),
        Column(t("Use", "Uso"), lambda row: row.utilisation, percent, t("Utilisation", "Utilización")),
        Column(t("Cost", "Costo"), lambda row: row.cost, number),
        Column(t("Function", "Función"), lambda row: tr(FUNCTION_NAMES[row.function])),
        Column(t("Deflection (°)", "Deflexión (°)"), lambda row: row.deflection_deg, _TENTHS),
        Column(t("Wind span (m)", "Vano viento (m)"), lambda row: row.wind_span_m, number),
        Column(t("Cold weight span (m)", "Vano peso en frío (m)"), lambda row: row.weight_span_cold_m, number),
        Column(t("Guys", "Retenidas"), lambda row: row.guy_count, lambda count: str(count or "–")),
        Column(t("Ground (m)", "Cota (m)"), lambda row: row.ground_m, _TENTHS),
        Column(t("Locked", "Bloqueado"), lambda row: t("Yes", "Sí") if row.support.locked else "No"),
    ]


def _section_columns() -> list[Column]:
    ruling, tension = t("Ruling span", "Vano regulador"), t("Greatest tension", "Tracción máxima")
    return [
        Column(t("No.", "N.º"), lambda row: row.number, str),
        Column(
            t("Supports", "Apoyos"),
            lambda row: (row.from_support, row.to_support),
            lambda ends: "{} – {}".format(*ends),
        ),
        Column(t("Length (m)", "Longitud (m)"), lambda row: row.length_m, number),
        Column(t("Ruling (m)", "Regulador (m)"), lambda row: row.ruling_span_m, _TENTHS, ruling),
        Column(t("Tension (daN)", "Tracción (daN)"), lambda row: row.greatest_tension_dan, number, tension),
        Column(t("Wind zone", "Zona de viento"), lambda row: row.climate.zone_name),
    ]


def _finding_columns() -> list[Column]:
    severities = {"error": t("Violation: ", "Incumplimiento: "), "warning": t("Warning: ", "Advertencia: ")}
    return [
        Column(t("Station", "Abscisa"), lambda row: row.station_m, station),
        Column(
            t("Finding", "Hallazgo"),
            lambda row: severities[row.severity] + tr(row.message) + (f" [{row.clause}]" if row.clause else ""),
        ),
    ]


def _design_columns() -> list[Column]:
    total = t("Total cost in millions, with the cables", "Costo total en millones, con los cables")
    return [
        Column(t("Design", "Diseño"), lambda row: row.name),
        Column(t("Cost (M)", "Costo (M)"), lambda row: row.analysis.total_cost / 1e6, _TENTHS, total),
        Column("km", lambda row: row.profile.route.length_m / 1000, partial(number, decimals=2)),
        Column(t("Supports", "Apoyos"), lambda row: len(row.layout), str),
        Column(t("Verdict", "Resultado"), verdict),
        Column(t("Angles", "Ángulos"), lambda row: len(row.profile.route.xy_m) - 2, str),
        Column(t("Crossings", "Cruces"), _crossings, str),
        Column(t("Saving", "Ahorro"), saving, partial(percent, decimals=1)),
        Column("Conductor", lambda row: tr(row.criteria.cables[row.criteria.line.conductor].name)),
        Column(t("Standard", "Norma"), lambda row: tr(row.criteria.title)),
    ]


def _crossings(design: Design) -> int:
    """As the ranking of routes counts them."""
    if design.profile not in _CROSSINGS:
        _CROSSINGS[design.profile] = len(crossing_angles_deg(design))
    return _CROSSINGS[design.profile]
