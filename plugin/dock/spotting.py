"""The jobs that survey and spot in the background, and put their result in the session."""

from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from qgis.core import QgsProject, QgsRasterLayer
from qgis.PyQt.QtCore import QObject, QTimer, pyqtSignal

from ...core import demo, editing
from ...core.design import Design
from ...core.jobs import Surroundings, design_routes, survey_route
from ...core.progress import Progress, part
from ...core.standards.criteria import Criteria
from ...core.storage import load_design
from ...core.terrain.profile import Profile
from ...core.terrain.route import Route
from ...core.terrain.route_files import RouteOptions, route_from_points
from .inputs import Inputs
from .land import Land
from .look import t
from .map_link import crs_of
from .relief import tint_relief
from .runner import Runner
from .session import Document, Session, Step


class Spotting(QObject):
    opened = pyqtSignal()

    def __init__(self, session: Session, runner: Runner, inputs: Inputs) -> None:
        super().__init__(session)
        self._session, self._runner, self._inputs = session, runner, inputs
        self._priced: object = None  # the corridor whose template cost was last asked for
        self._was_empty = False  # the project, when a design was last asked for
        # QGIS gives a project's first layer its own CRS and extent a moment after it is added.
        self._framing = QTimer(self)
        self._framing.setSingleShot(True)
        self._framing.setInterval(150)
        self._framing.timeout.connect(self._frame)
        session.shown.connect(self._price_template)

    def design(self, read_routes: Callable[[], Sequence[Route]]) -> None:
        """New designs. `read_routes` runs in the background."""
        with self._runner.reporting():
            land, criteria = self._inputs.land, self._inputs.criteria
            surroundings = land.surroundings()
            self._runner.start(
                t("Spotting", "Plantillando"),
                lambda progress: design_routes(list(read_routes()), surroundings, criteria, progress=progress),
                lambda designs: self.add(designs, land),
            )

    def add(self, designs: Sequence[Design], land: Land | None, *, zoom: bool = False, inherited: bool = False) -> None:
        """Open some designs, and show the first."""
        for position, design in enumerate(designs):
            name = design.name or t("Line", "Línea") + f" {len(self._session.documents) + 1}"
            named = replace(design, name=self._session.free_name(name))
            self._session.add(Document([Step(named, land, inherited=inherited or land is None)]), show=not position)
        self.opened.emit()
        if zoom:
            self._framing.start()

    def open_file(self, path: str) -> None:
        def opened(design: Design) -> None:
            self.add([replace(design, name=design.name or Path(path).parent.name)], None, zoom=True)

        self._was_empty = not QgsProject.instance().mapLayers()
        with self._runner.reporting():
            self._runner.start(t("Opening", "Abriendo"), lambda progress: load_design(path), opened)

    def open_example(self) -> None:
        def opened(design: Design) -> None:
            project = QgsProject.instance()
            dem = next((each for each in project.mapLayers().values() if Path(each.source()) == demo.DEM), None)
            if dem is None:
                dem = QgsRasterLayer(str(demo.DEM), t("Example terrain", "Terreno de ejemplo"))
                ground_m = design.profile.ground_m
                tint_relief(dem, round(ground_m.min(), -1), round(ground_m.max() + 100, -1))
                project.addMapLayer(dem)
            self.add([replace(design, name=t("Example", "Ejemplo"))], Land(dem.id()), zoom=True)

        self._was_empty = not QgsProject.instance().mapLayers()
        with self._runner.reporting():
            self._runner.start(t("Spotting", "Plantillando"), demo.design_demo, opened)

    def respot_selection(self) -> None:
        """Between the ends of the selection; around it if it is one support; the whole line if it is empty."""
        design, selection = self._session.design, self._session.selection
        if design is None or not selection:
            self.respot_all()
            return
        spread = len(selection) == 1
        first, last = max(selection[0] - 2 * spread, 0), min(selection[-1] + 2 * spread, len(design.layout) - 1)
        with self._runner.reporting():
            self._change(lambda progress: editing.respot_between(design, first, last, progress))

    def respot_all(self) -> None:
        self._apply_inputs(editing.respot_all)

    def recheck(self) -> None:
        """The same supports under the data now chosen."""
        self._apply_inputs(lambda design, profile, criteria, _: editing.rejudge(design, profile, criteria))

    def bend(self, index: int, to_xy_m: tuple[float, float] | None) -> None:
        self._reroute(lambda design: editing.route_through(design, editing.bent_vertices(design, index, to_xy_m)))

    def restation(self, start_m: float | None = None, *, reverse: bool = False) -> None:
        def restationed(design: Design) -> Route:
            route = design.profile.route
            first_m = route.start_m if start_m is None else start_m
            options = RouteOptions(reverse=reverse, start_station_m=first_m, simplify_m=0)
            return route_from_points(route.xy_m, route.crs_wkt, options, route.name)

        self._reroute(restationed)

    def _frame(self) -> None:
        """A new project takes the route's CRS, in which the map is true to shape."""
        if self._was_empty and (design := self._session.design):
            QgsProject.instance().setCrs(crs_of(design.profile.route))
        self._was_empty = False
        self._session.overviewed.emit()

    def _reroute(self, route_of: Callable[[Design], Route]) -> None:
        if not (document := self._session.document):
            return
        design, land, inherited = document.design, self._inputs.land, document.step.keeps_obstacles
        with self._runner.reporting():
            surroundings, known = land.surroundings(), document.last_read.profile

            def work(progress: Progress) -> Design:
                route, earlier = route_of(design), design.profile if inherited else None
                if inherited and not land.roles:
                    editing.check_within_known_obstacles(route, known)
                profile = _survey(route, surroundings, design.criteria, earlier, part(progress, 0, 0.3))
                return editing.carry_onto(design, profile, part(progress, 0.3, 1))

            self._change(work, land)

    def _apply_inputs(self, change: Callable[[Design, Profile, Criteria, Progress], Design]) -> None:
        """The layers are read again, since they may have been edited, unless they are not all those of the design."""
        if not (document := self._session.document):
            return
        design, land, criteria = document.design, self._inputs.land, self._inputs.criteria
        reads = land.has_ground and (self._inputs.land_changed or document.land == land)
        earlier = design.profile if document.step.keeps_obstacles else None
        with self._runner.reporting():
            surroundings = land.surroundings() if reads else None

            def work(progress: Progress) -> Design:
                profile = design.profile
                if surroundings:
                    profile = _survey(profile.route, surroundings, criteria, earlier, part(progress, 0, 0.15))
                return change(design, profile, criteria, part(progress, 0.15, 1))

            self._change(work, land if reads else None)

    def _change(self, work: Callable[[Progress], Design], land: Land | None = None) -> None:
        document = self._session.document

        def done(design: Design) -> None:
            if document and document in self._session.documents:
                if (now := design.profile.source) != (before := document.design.profile.source):
                    self._runner.say(
                        t(
                            f"The ground now comes from {now}, instead of {before}.",
                            f"El terreno viene ahora de {now}, en lugar de {before}.",
                        )
                    )
                self._session.push(document, replace(design, name=document.design.name), land)

        self._runner.start(t("Spotting", "Plantillando"), work, done)
        self._priced = None  # a job cancels the pricing

    def _price_template(self) -> None:
        document = self._session.document
        if document and document.design.template_cost is None and document.design.corridor is not self._priced:
            design = document.design
            self._priced = design.corridor
            self._runner.start(
                t("Pricing the template method", "Costeando el método de plantilla"),
                lambda progress: editing.with_template_cost(design, progress),
                lambda priced: self._session.set_template_cost(document, priced),
                quiet=True,
            )


def _survey(
    route: Route, surroundings: Surroundings, criteria: Criteria, earlier: Profile | None, progress: Progress
) -> Profile:
    with closing(surroundings.open()) as terrain:
        profile, _ = survey_route(route, surroundings, criteria, terrain, progress)
    return editing.with_earlier_obstacles(profile, earlier) if earlier else profile
