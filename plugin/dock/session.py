"""The open designs and what is selected in them. Every view follows these signals, and none knows another."""

import uuid
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from qgis.PyQt.QtCore import QObject, pyqtSignal

from ...core.design import Design
from ...core.editing import Trial
from .land import Land

_UNDO_STEPS = 100


@dataclass(frozen=True, eq=False)
class Step:
    """A design with the layers that it was made from, so that undo brings back both."""

    design: Design
    land: Land | None = None  # None if it was not made in this project
    inherited: bool = True  # its profile may hold obstacles from layers that `land` lacks

    @property
    def keeps_obstacles(self) -> bool:
        """Whether reading the layers again could lose some of its obstacles."""
        return self.inherited or self.land is None or not self.land.is_whole


@dataclass(eq=False)
class Document:
    history: list[Step]
    position: int = 0
    key: str = field(default_factory=lambda: uuid.uuid4().hex)

    @property
    def step(self) -> Step:
        return self.history[self.position]

    @property
    def design(self) -> Design:
        return self.step.design

    @property
    def land(self) -> Land | None:
        return self.step.land

    @property
    def last_read(self) -> Design:
        """The latest design whose obstacles all came from their layers, or else the one that was opened."""
        steps = reversed(self.history[: self.position + 1])
        return next((each for each in steps if not each.inherited), self.history[0]).design


class Session(QObject):
    listed = pyqtSignal()  # a document was added or closed
    closed = pyqtSignal(object)
    changed = pyqtSignal(object)  # this document has another design
    shown = pyqtSignal()  # the current design is another, by an edit or by a change of document
    tried = pyqtSignal()  # a drag moved or ended
    selected = pyqtSignal()
    pointed = pyqtSignal()
    zoomed = pyqtSignal(float, float)  # to a stretch, in the profile and on the map
    overviewed = pyqtSignal()  # the map is to show the whole line
    hinted = pyqtSignal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.documents: list[Document] = []
        self.document: Document | None = None
        self.trial: Trial | None = None
        self.selection: tuple[int, ...] = ()
        self.cursor_m: float | None = None

    @property
    def design(self) -> Design | None:
        return self.document.design if self.document else None

    def add(self, document: Document, *, show: bool = True) -> None:
        self.documents.append(document)
        self.changed.emit(document)
        if show or self.document is None:
            self.show(document)
        self.listed.emit()

    def close(self, document: Document) -> None:
        self.documents.remove(document)
        self.closed.emit(document)
        if document is self.document:
            self.show(self.documents[-1] if self.documents else None)
        self.listed.emit()

    def forget_all(self) -> None:
        """For when the project goes, and takes its layers and attachments with it."""
        self.documents = []
        self.show(None)
        self.listed.emit()

    def show(self, document: Document | None) -> None:
        self.document, self.trial, self.selection, self.cursor_m = document, None, (), None
        self.shown.emit()
        self.selected.emit()

    def push(self, document: Document, design: Design, land: Land | None = None) -> None:
        """`land` is given when the layers were read again."""
        earlier, step = document.design, document.step
        step = Step(design, land, step.keeps_obstacles) if land else replace(step, design=design)
        document.history = [*document.history[: document.position + 1][-_UNDO_STEPS:], step]
        document.position = len(document.history) - 1
        self._announce(document, earlier)

    def step(self, steps: int) -> None:
        """Undo for -1, redo for 1."""
        if self.document and self.can_step(steps):
            earlier = self.document.design
            self.document.position += steps
            self._announce(self.document, earlier)

    def can_step(self, steps: int) -> bool:
        return self.document is not None and 0 <= self.document.position + steps < len(self.document.history)

    def rename(self, document: Document, name: str) -> None:
        document.history = [replace(each, design=replace(each.design, name=name)) for each in document.history]
        self._announce(document, document.design)

    def set_template_cost(self, document: Document, priced: Design) -> None:
        """It holds for every step of the history that has the same route and criteria."""
        document.history = [
            replace(each, design=replace(each.design, template_cost=priced.template_cost))
            if each.design.corridor is priced.corridor
            else each
            for each in document.history
        ]
        self.listed.emit()

    def set_trial(self, trial: Trial | None) -> None:
        self.trial = trial
        self.tried.emit()

    def select(self, indices: Iterable[int]) -> None:
        selection = tuple(sorted(set(indices)))
        if selection != self.selection:
            self.selection = selection
            self.selected.emit()

    def click(self, index: int, *, extend: bool) -> None:
        """Select a support or, to extend, all from the selection to it."""
        ends = (*self.selection, index) if extend else (index,)
        self.select(range(min(ends), max(ends) + 1))

    def point(self, station_m: float | None) -> None:
        if station_m != self.cursor_m:
            self.cursor_m = station_m
            self.pointed.emit()

    def free_name(self, name: str) -> str:
        taken = {document.design.name for document in self.documents}
        names = (name, *(f"{name} ({count})" for count in range(2, len(taken) + 2)))
        return next(each for each in names if each not in taken)

    def _announce(self, document: Document, earlier: Design) -> None:
        self.changed.emit(document)
        if document is self.document:
            layout = document.design.layout
            if len(layout) != len(earlier.layout):
                stations_m = {earlier.layout[index].station_m for index in self.selection}
                self.selection = tuple(row for row, each in enumerate(layout) if each.station_m in stations_m)
            self.trial = None
            self.shown.emit()
            self.selected.emit()
