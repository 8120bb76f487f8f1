"""A design: a layout on a profile under some criteria, with the checker's analysis of it."""

import time
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from .bound.proof import lower_bound
from .checks.analysis import Analysis
from .checks.judge import judge
from .corridor import Corridor
from .layout import Layout, Support
from .progress import Progress, part, silent
from .spotting.effort import default_step_m
from .spotting.spotter import Method, Spotter
from .standards.criteria import Criteria
from .terrain.profile import Profile


@dataclass(frozen=True, eq=False)
class Design:
    """Never changed in place: an edit gives a new one, which makes undo a matter of keeping the old."""

    corridor: Corridor
    layout: Layout
    analysis: Analysis
    name: str = ""
    method: str = "given"  # "optimal", "template", "given" or "edited"
    step_m: float | None = None  # between the search's candidate stations
    template_cost: float | None = None  # of the best compliant template layout, for comparison
    lower_bound: float | None = None
    seconds: Mapping[str, float] = field(default_factory=dict)  # by stage

    @property
    def profile(self) -> Profile:
        return self.corridor.profile

    @property
    def criteria(self) -> Criteria:
        return self.corridor.criteria

    @property
    def compliant(self) -> bool:
        return self.analysis.compliant

    @property
    def cost(self) -> float:
        """Of the supports with their guys and foundations."""
        return self.analysis.cost

    def with_layout(self, layout: Iterable[Support]) -> "Design":
        """This design with other supports, judged afresh. The bound was proved for the spotted stations only."""
        layout = tuple(layout)
        return replace(self, layout=layout, analysis=judge(self.corridor, layout), method="edited", lower_bound=None)

    def with_criteria(self, criteria: Criteria) -> "Design":
        """The same supports, judged under other criteria."""
        return replace(self, corridor=Corridor(self.profile, criteria), template_cost=None).with_layout(self.layout)


def design_line(
    profile: Profile,
    criteria: Criteria,
    *,
    method: Method = "optimal",
    step_m: float | None = None,
    locked: Iterable[Support] = (),
    name: str = "",
    bound: bool = True,
    progress: Progress = silent,
) -> Design:
    """Spot and size a line. Where nothing complies, it is the best found, and its findings say where it fails.

    Proving the lower bound takes about three times as long as the spotting; `bound=False` leaves it out.
    """
    started = time.perf_counter()
    corridor = Corridor(profile, criteria)
    spotter = Spotter(corridor, step_m)
    spotted = spotter.spot(method, locked, part(progress, 0, 0.3 if bound else 1))
    seconds, least_cost = {"spotting": time.perf_counter() - started}, None
    if bound and spotted.best.analysis.compliant:
        least_cost = bound_under(
            corridor, spotted.best.layout, spotter.step_m, spotted.best.analysis.cost, part(progress, 0.3, 1)
        )
        seconds["bound"] = time.perf_counter() - started - seconds["spotting"]
    progress(1.0)
    template = spotted.template.analysis
    return Design(
        corridor,
        spotted.best.layout,
        spotted.best.analysis,
        name or profile.route.name,
        method,
        spotter.step_m,
        template.cost if len(template.errors) <= len(spotted.best.analysis.errors) else None,
        least_cost,
        seconds,
    )


def bound_under(corridor: Corridor, layout: Layout, step_m: float, cost: float, progress: Progress) -> float | None:
    """The lower bound of a compliant layout; None if it is above the layout's own cost, and so does not cover it."""
    least_cost = lower_bound(corridor, layout, max(step_m, default_step_m(corridor)), progress)
    return max(least_cost, 0.0) if least_cost <= cost else None


def check_line(profile: Profile, criteria: Criteria, supports: Sequence[Support], *, name: str = "") -> Design:
    """Judge supports that someone else placed.

    What a support's `kept` structure names is taken as it is. What it leaves open is sized, and the analysis warns
    that the verdict holds only if the support is built that way.
    """
    started = time.perf_counter()
    corridor = Corridor(profile, criteria)
    given = sorted(
        (replace(support, locked=True, existing=True) for support in supports), key=lambda support: support.station_m
    )
    judged = Spotter(corridor).complete(given)
    seconds = {"spotting": 0.0, "checking": time.perf_counter() - started}
    return Design(corridor, judged.layout, judged.analysis, name or profile.route.name, seconds=seconds)
