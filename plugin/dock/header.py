"""The strip that is always in view: which design, its verdict, its cost, and the running job."""

import html

from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QComboBox, QHBoxLayout, QLabel, QProgressBar, QPushButton, QSizePolicy, QWidget

from ...core.design import Design
from ...core.export.words import all_hold
from ..locale import tr
from .look import button, fill, money, narrow, number, percent, t
from .readings import saving, verdict
from .runner import Runner
from .session import Session

_CHIP = (
    "QPushButton {{ background: {}; color: white; border: none; border-radius: 4px; padding: 3px 10px; font: bold }}"
)
_GREEN, _RED, _GREY = "#1f883d", "#d1242f", "#6e7781"


class Header(QWidget):
    def __init__(self, session: Session, runner: Runner) -> None:
        super().__init__()
        self._session, self._runner = session, runner
        self.documents = narrow(QComboBox(), 12)
        self.verdict, self.figures, self.progress = QPushButton(), QLabel(), QProgressBar()
        self.verdict.setToolTip(t("Show the findings", "Ver los hallazgos"))
        self.verdict.setCursor(Qt.CursorShape.PointingHandCursor)
        self.figures.setTextFormat(Qt.TextFormat.RichText)
        self.figures.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.progress.setFixedWidth(160)
        self.cancel = button(t("Cancel", "Cancelar"), runner.cancel)
        self.setMinimumHeight(self.cancel.sizeHint().height())
        self.row = QHBoxLayout(self)
        self.row.setContentsMargins(0, 0, 0, 0)
        for widget in (self.documents, self.verdict, self.figures, self.progress, self.cancel):
            self.row.addWidget(widget, widget is self.figures)
        self.documents.activated.connect(lambda row: session.show(session.documents[row]))
        for signal in (session.shown, session.listed):
            signal.connect(self._refresh)
        session.tried.connect(self._show_verdict)
        runner.switched.connect(self._show_job)
        runner.progressed.connect(self._show_progress)
        self._refresh()
        self._show_job()

    def _refresh(self) -> None:
        session, design = self._session, self._session.design
        names = {each.key: each.design.name for each in session.documents}
        fill(self.documents, names, session.document.key if session.document else "")
        self.documents.setVisible(design is not None)
        self.verdict.setVisible(design is not None)
        self.figures.setText(_figures(design) if design else "")
        self.figures.setToolTip(_explanation(design) if design else "")
        self._show_verdict()

    def _show_verdict(self) -> None:
        """A drag checks only its own sections, so the line has no verdict until it ends."""
        if design := self._session.design:
            dragging = self._session.trial is not None
            text = t("Moving…", "Moviendo…") if dragging else verdict(design)
            if text != self.verdict.text():
                self.verdict.setText(text)
                self.verdict.setStyleSheet(_CHIP.format(_GREY if dragging else _GREEN if all_hold(design) else _RED))

    def _show_job(self) -> None:
        self.progress.setFormat(f"{self._runner.title} %p %")
        self.progress.setValue(0)
        for widget in (self.progress, self.cancel):
            widget.setVisible(bool(self._runner.title))

    def _show_progress(self, done_pct: float) -> None:
        self.progress.setValue(round(done_pct))


def _figures(design: Design) -> str:
    share, total = saving(design), html.escape(money(design.analysis.total_cost, design.criteria.line.currency))
    parts = [f"Total <b>{total}</b>"]
    if share is None:
        parts.append(t("saving over template: –", "ahorro frente a plantilla: –"))
    elif share >= 0:
        parts.append(f"<b>{percent(share, 1)}</b> " + t("less than by template", "menos que con plantilla"))
    else:
        parts.append(f"<b>{percent(-share, 1)}</b> " + t("more than by template", "más que con plantilla"))
    parts += [
        f"{len(design.layout)} {t('supports', 'apoyos')}",
        f"{number(design.profile.route.length_m / 1000, 2)} km",
    ]
    if design.profile.preliminary:
        parts.append(f"<i>{t('preliminary', 'preliminar')}</i>")
    return " · ".join(parts)


def _explanation(design: Design) -> str:
    criteria, analysis = design.criteria, design.analysis
    costs = {
        t("Supports and foundations", "Apoyos y cimentaciones"): design.cost,
        t("Cables and their fittings", "Cables y sus accesorios"): analysis.total_cost - design.cost,
        t("Supports by the template method", "Apoyos con el método de plantilla"): design.template_cost,
    }
    lines = [f"{tr(criteria.title)} · {tr(criteria.cables[criteria.line.conductor].name)}"]
    lines += [f"{name}: {number(cost)} {criteria.line.currency}" for name, cost in costs.items() if cost is not None]
    lines.append(t("The saving compares the cost of the supports.", "El ahorro compara el costo de los apoyos."))
    if design.profile.preliminary:
        lines.append(t("Preliminary: the terrain is not a survey.", "Preliminar: el terreno no es un levantamiento."))
    return "<qt>" + "<br>".join(f"<nobr>{html.escape(line)}</nobr>" for line in lines)
