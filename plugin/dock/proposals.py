"""Routes proposed between two points, opened as ordinary designs to compare and edit."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from qgis.PyQt.QtCore import QObject, pyqtSignal
from qgis.PyQt.QtWidgets import QCheckBox, QDialog, QFormLayout, QSpinBox, QWidget

from ...core import editing
from ...core.design import Design
from ...core.errors import InputError
from ...core.files.crs import WGS84
from ...core.language import Text
from ...core.progress import Progress
from ...core.route_remarks import route_remarks
from ...core.routing.alternatives import Alternative
from ...core.routing.propose import propose_routes
from ...core.routing.request import CORRIDORS_M, MAX_ALTERNATIVES
from ...core.terrain.profile import Profile
from ..locale import tr
from .inputs import Inputs
from .land import Land
from .look import dialog_buttons, note, t
from .runner import Runner
from .session import Session
from .spotting import Spotting


class ProposalDialog(QDialog):
    def __init__(self, own: Design | None, *, has_ends: bool, parent: QWidget) -> None:
        """Without ends of their own, the proposals take those of `own`."""
        super().__init__(parent)
        self.setWindowTitle(t("Propose routes", "Proponer trazados"))
        self.count, self.corridor, self.own = QSpinBox(), QSpinBox(), QCheckBox()
        self.count.setRange(1, MAX_ALTERNATIVES)
        self.count.setValue(3)
        self.corridor.setRange(0, int(CORRIDORS_M[1]))
        self.corridor.setSingleStep(50)
        self.corridor.setSuffix(" m")
        self.corridor.setSpecialValueText(t("No limit", "Sin límite"))
        form = QFormLayout(self)
        form.addRow(t("Alternatives", "Alternativas"), self.count)
        if has_ends:
            form.addRow(t("Farthest from the clicked line", "Alejarse de la línea marcada hasta"), self.corridor)
        else:
            form.addRow(t("Farthest from the present route", "Alejarse del trazado actual hasta"), self.corridor)
        if own:
            name = own.name.replace("&", "&&")
            self.own.setText(t(f"Rank «{name}» beside them", f"Comparar «{name}» con ellas"))
            self.own.setChecked(not has_ends)
            self.own.setEnabled(has_ends)
            form.addRow(self.own)
        advice = t(
            "Each is spotted and priced in full. What routes avoid and favour is under Criteria and prices.",
            "Cada una se plantilla y se costea. Lo que evitan y prefieren se ajusta en Criterios y precios.",
        )
        form.addRow(note(advice))
        form.addRow(dialog_buttons(self, t("Propose", "Proponer")))


class Proposals(QObject):
    ranked = pyqtSignal()

    def __init__(self, parent: QWidget, session: Session, runner: Runner, inputs: Inputs, spotting: Spotting) -> None:
        super().__init__(parent)
        self._session, self._runner, self._inputs, self._spotting = session, runner, inputs, spotting

    def start(self, xy: Sequence[tuple[float, float]] = (), crs: str | None = None) -> None:
        """From the first point to the last through the others or, with none, between the current design's ends."""
        document, own = self._session.document, self._session.design
        with self._runner.reporting():
            self._runner.check_free()
            land, criteria = self._inputs.land, self._inputs.criteria
            surroundings, dialog = land.surroundings(), ProposalDialog(own, has_ends=bool(xy), parent=self.parent())
            accepted = dialog.exec()
            options: dict[str, Any] = {
                "alternatives": dialog.count.value(),
                "corridor_m": dialog.corridor.value() or None,
            }
            earlier = None  # a profile with obstacles that the layers may lack
            if document and own and dialog.own.isChecked():
                options |= {"own_route": own.profile.route, "start_station_m": own.profile.route.start_m}
                earlier = own.profile if document.step.keeps_obstacles and own.profile.obstacles else None
            dialog.deleteLater()
            if not accepted:
                return
            if earlier and not land.roles:
                names = editing.obstacle_sources(earlier)
                raise InputError(
                    f"Proposals would not avoid the obstacles of {names}. Add their layers and assign them under "
                    "Obstacles.",
                    f"Las propuestas no evitarían los obstáculos de {names}. Agregue sus capas y asígnelas en "
                    "Obstáculos.",
                )
            options |= {"waypoints": xy[1:-1], "crs": crs or WGS84}
            start, end = (xy[0], xy[-1]) if xy else (None, None)

            def work(progress: Progress) -> tuple[list[Alternative], list[Text]]:
                found = propose_routes(start, end, surroundings, criteria, **options, progress=progress)
                remarks = route_remarks(found, options["alternatives"], options["waypoints"], options["crs"])
                return [_with_obstacles_of(each, earlier) if earlier else each for each in found], remarks

            self._runner.start(
                t("Proposing", "Proponiendo"), work, lambda done: self._open(done[0], done[1], land, bool(earlier))
            )

    def _open(self, found: Sequence[Alternative], remarks: Sequence[Text], land: Land, inherited: bool) -> None:
        """The user's route is among them as spotted afresh, so that all are priced alike."""
        origins = {"own": t(" (your route)", " (su trazado)"), "straight": t(" (straight)", " (recta)")}
        designs = [replace(each.design, name=each.design.name + origins.get(each.origin, "")) for each in found]
        self._spotting.add(designs, land, zoom=True, inherited=inherited)
        for remark in remarks:
            self._runner.say(tr(remark))
        self.ranked.emit()


def _with_obstacles_of(alternative: Alternative, earlier: Profile) -> Alternative:
    design = alternative.design
    profile = editing.with_earlier_obstacles(design.profile, earlier)
    if profile is design.profile:
        return alternative
    return replace(alternative, design=editing.rejudge(design, profile, design.criteria))
