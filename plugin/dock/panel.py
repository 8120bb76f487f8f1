"""The dock's contents, put together."""

from typing import Any

from qgis.PyQt.QtCore import QSize, Qt
from qgis.PyQt.QtWidgets import (
    QAction,
    QFrame,
    QHBoxLayout,
    QMenu,
    QScrollArea,
    QSplitter,
    QTabWidget,
    QToolBar,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from .commands import Commands
from .edits import Edits
from .files import Files
from .header import Header
from .inputs import Inputs
from .layers import DesignLayers
from .listings import Listings
from .look import action, button, colours, icon, note, t
from .map_link import MapLink
from .profile.pane import ProfilePane
from .proposals import Proposals
from .readings import findings_of
from .runner import Runner
from .session import Session
from .spotting import Spotting
from .store import ProjectStore
from .support_panel import SupportPanel
from .tools import Tools


class Panel(QWidget):
    def __init__(self, iface: Any, actions: dict[str, QAction]) -> None:
        super().__init__()
        self._actions = actions
        self.session = session = Session(self)
        self.runner = runner = Runner(iface, self)
        self.edits, self.inputs = Edits(session, runner), Inputs(session, runner)
        self.spotting = Spotting(session, runner, self.inputs)
        self.files = Files(iface, self, session, runner, self.spotting)
        self.commands = Commands(self, session, runner, self.edits, self.spotting, self.files)
        self.store, self.layers = ProjectStore(session, runner), DesignLayers(session)
        self.link, self.listings = MapLink(iface.mapCanvas(), session), Listings(session)
        self.proposals = Proposals(self, session, runner, self.inputs, self.spotting)
        parts = self.inputs, self.edits, self.spotting, self.commands, self.proposals
        self.tools = Tools(self.link, session, runner, *parts, actions)
        self.header, self.support = Header(session, runner), SupportPanel(session, self.edits)
        self.profile = ProfilePane(session, self.edits, self.commands, actions["example"])
        self.tabs, self.pending = QTabWidget(), self._pending_notice()
        self._lay_out()
        self.tools.draw.sketched.connect(self.profile.set_sketch)
        self.listings.supports.installEventFilter(self.commands.keys(lambda: session.select([])))
        self.header.verdict.clicked.connect(lambda: self.tabs.setCurrentWidget(self.listings.findings))
        self.inputs.altered.connect(lambda: self.pending.setVisible(self.inputs.differs))
        self.inputs.criteria_accepted.connect(self._apply_criteria)
        self.spotting.opened.connect(lambda: self.tools.start("edit"))
        self.proposals.ranked.connect(lambda: self.tabs.setCurrentWidget(self.listings.designs))
        session.shown.connect(self._follow_design)
        session.selected.connect(self._follow_selection)
        self._follow_design()

    def run(self, command: str) -> None:
        """One of the toolbar's commands."""
        others = {"export": self.files.export, "open": self.files.open, "example": self.spotting.open_example}
        if command in others:
            others[command]()
        else:
            self.tools.start(command)

    def unload(self) -> None:
        for part in (self.runner, self.tools, self.store, self.layers, self.link):
            part.unload()

    def _lay_out(self) -> None:
        self._add_starts()
        self._add_header_buttons()
        self._data = QScrollArea()
        self._data.setWidget(self.inputs)
        self._data.setWidgetResizable(True)
        self._data.setFrameShape(QFrame.Shape.NoFrame)
        listings = self.listings
        pages = {t("Data", "Datos"): self._data, t("Detail", "Detalle"): self.support}
        pages |= {t("Supports", "Apoyos"): listings.supports, t("Sections", "Cantones"): listings.sections}
        pages |= {t("Findings", "Hallazgos"): listings.findings, t("Compare", "Comparar"): listings.designs}
        for title, page in pages.items():
            self.tabs.addTab(page, title)
        self.tabs.setStyleSheet("QTabBar::tab { padding: 4px 7px; min-width: 0 }")
        splitter = QSplitter()
        splitter.addWidget(self.tabs)
        splitter.addWidget(self.profile)
        splitter.setStretchFactor(1, 1)
        splitter.setCollapsible(1, False)
        splitter.setSizes([max(self.tabs.tabBar().sizeHint().width() + 30, self.inputs.sizeHint().width() + 20), 400])
        layout = QVBoxLayout(self)
        layout.setContentsMargins(4, 0, 4, 0)
        layout.setSpacing(3)
        layout.addWidget(self.header)
        layout.addWidget(self.pending)
        layout.addWidget(splitter, 1)

    def _add_starts(self) -> None:
        row = QHBoxLayout()
        captions = {"draw": t("Draw route", "Dibujar trazado"), "pick": t("Pick a line", "Usar línea")}
        captions["propose"] = t("Propose", "Proponer")
        self.starts = {
            name: button(caption, self._actions[name].trigger, name, self._actions[name].text())
            for name, caption in captions.items()
        }
        self.starts["draw"].setStyleSheet("font: bold")
        for each in self.starts.values():
            row.addWidget(each)
        self.inputs.rows.addLayout(row)
        self.inputs.rows.addStretch()

    def _add_header_buttons(self) -> None:
        actions, menu, more = self.commands.actions, QMenu(self), QToolButton()
        menu.addActions([actions[name] for name in ("rename", "duplicate", "reverse", "restation", "respot_all")])
        menu.addAction(
            action(self, "improve", t("Propose other routes…", "Proponer otros trazados…"), self.proposals.start)
        )
        menu.addSeparator()
        menu.addActions([self._actions["open"], actions["close"]])
        more.setIcon(icon("more"))
        more.setToolTip(t("More on this design", "Más sobre este diseño"))
        more.setMenu(menu)
        more.setStyleSheet("QToolButton::menu-indicator { image: none }")
        more.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self._buttons = bar = QToolBar()
        bar.setIconSize(QSize(18, 18))
        bar.layout().setContentsMargins(0, 0, 0, 0)
        bar.addActions([actions["undo"], actions["redo"], self._actions["export"]])
        bar.widgetForAction(self._actions["export"]).setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        bar.addWidget(more)
        self.header.row.addWidget(bar)

    def _pending_notice(self) -> QFrame:
        notice = QFrame()
        notice.setObjectName("pending")
        shades = colours().assumed.name(), colours().ink.name()
        notice.setStyleSheet("#pending {{ background: {} }} QLabel {{ background: none; color: {} }}".format(*shades))
        text = t("This design does not use the new data yet.", "Este diseño aún no usa los datos nuevos.")
        row = QHBoxLayout(notice)
        row.setContentsMargins(8, 2, 2, 2)
        row.addWidget(note(text), 1)
        row.addWidget(button(t("Spot again", "Replantillar"), self.spotting.respot_all, "respot"))
        row.addWidget(button(t("Check the same supports", "Verificar los mismos apoyos"), self.spotting.recheck))
        row.addWidget(button(t("Discard", "Descartar"), self.inputs.discard))
        notice.hide()
        return notice

    def _apply_criteria(self) -> None:
        """At once where the supports can stay; under another catalogue the notice offers to spot again."""
        design, criteria = self.session.design, self.inputs.criteria
        if (
            design
            and self.inputs.differs
            and design.criteria.usable_assemblies.keys() <= criteria.usable_assemblies.keys()
        ):
            self.spotting.recheck()

    def _follow_design(self) -> None:
        design = self.session.design
        for name in ("edit", "export"):
            self._actions[name].setEnabled(design is not None)
        self._buttons.setVisible(design is not None)
        for index in range(1, self.tabs.count()):
            self.tabs.setTabEnabled(index, design is not None)
        count = len(findings_of(design)) if design else 0
        title = t("Findings", "Hallazgos") + (f" ({count})" if count else "")
        self.tabs.setTabText(self.tabs.indexOf(self.listings.findings), title)

    def _follow_selection(self) -> None:
        if self.session.selection and self.tabs.currentWidget() is self._data and not self.inputs.differs:
            self.tabs.setCurrentWidget(self.support)
