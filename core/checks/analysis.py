"""What the checker finds about a layout. Every file and screen takes its numbers from here."""

import math
from dataclasses import dataclass
from typing import Literal

from ..cables.wind import Climate
from ..geotechnics.sizing import FoundationDesign
from ..language import Text, with_decimal_commas
from ..layout import Support
from ..obstacles.vegetation import Clearing
from ..standards.climate import Case
from ..standards.structures import Function
from ..stations import format_station
from ..structures.bill import Item
from ..structures.properties import Properties
from ..structures.response import Response
from ..structures.shapes import Shape
from ..terrain.constraints import Cause
from ..terrain.sites import Place
from .rigging import Rigging

Severity = Literal["error", "warning"]
ENVELOPE = Text("Worst of all hypotheses", "La peor de todas las hipótesis")
FUNCTION_NAMES: dict[Function, Text] = {
    "tangent": Text("Tangent", "Alineación"),
    "angle": Text("Angle", "Ángulo"),
    "strain": Text("Strain", "Retención"),
    "anchor": Text("Anchor", "Anclaje"),
    "terminal": Text("Terminal", "Terminal"),
}


@dataclass(frozen=True)
class Finding:
    """`required` and `actual` are in the unit that the message names. An error makes the design non-compliant."""

    severity: Severity
    rule: str
    station_m: float
    required: float | None
    actual: float | None
    clause: str
    message: Text
    support: int | None = None  # index into `Analysis.supports`
    span: int | None = None  # index into `Analysis.spans`

    def __post_init__(self) -> None:
        object.__setattr__(self, "message", with_decimal_commas(self.message))


@dataclass(frozen=True)
class Check:
    """One strength check of one pole, under the hypothesis that comes closest to failing it."""

    rule: str
    name: Text
    hypothesis: Text
    clause: str
    unit: str
    demand: float  # with its safety factor
    capacity: float
    load_case: int | None  # index into `load_cases(criteria)`

    @property
    def utilisation(self) -> float:
        return self.demand / self.capacity if self.capacity > 0 else UNBOUNDED


UNBOUNDED = 99.0  # the utilisation of something with no capacity at all


@dataclass(frozen=True)
class GuyResult:
    """The guys of one pole in one direction."""

    guy: str
    cables: int  # side by side, each on its own anchor
    anchor: str
    pole_offset_m: float
    across: float  # the unit plan direction, in the support's axes
    along: float
    lead_m: float  # from the pole to the anchor, in plan; NaN, like the rest of its place, if it has none
    length_m: float
    east_m: float
    north_m: float
    ground_m: float
    tension_dan: float  # the greatest, in one cable
    pretension_dan: float


@dataclass(frozen=True)
class FoundationResult:
    """Of each pole. A tower's quantities are those of its four legs."""

    kind: str
    width_m: float
    depth_m: float
    quantities: dict[str, float]  # by material


@dataclass(frozen=True)
class LegResult:
    """One leg of a tower. Its loads are working loads, each the worst of all hypotheses."""

    extension_m: float  # from the standard leg
    half_width_m: float  # from the tower's centre, both across and along
    ground_m: float
    pedestal_m: float
    east_m: float
    north_m: float
    keep_out: int  # index of what bars it, or -1
    compression_dan: float
    uplift_dan: float
    across_dan: float
    along_dan: float
    sustained_dan: float


@dataclass(frozen=True)
class Hill:
    """The landform that gives a tower its topographic factor. `Place.speed_up` is that factor rounded up."""

    landform: str  # "none" on level ground
    height_m: float
    half_length_m: float
    downwind_m: float
    factor: float
    given: bool  # by the designer, not proposed from the DEM


@dataclass(frozen=True, eq=False)
class TowerResult:
    legs: tuple[LegResult, ...]  # clockwise from above, starting back left
    hill: Hill
    foundation: FoundationDesign  # of each leg

    @property
    def extended_m(self) -> float:
        return sum(max(leg.extension_m, 0.0) for leg in self.legs)

    @property
    def slope_deg(self) -> float:
        """Of the ground under its legs, from the two diagonals."""
        slopes = [
            (one.ground_m - other.ground_m) / (one.half_width_m + other.half_width_m) / math.sqrt(2)
            for one, other in zip(self.legs[:2], self.legs[2:], strict=True)
        ]
        return math.degrees(math.atan(math.hypot(*slopes)))


@dataclass(frozen=True, eq=False)
class SupportResult:
    support: Support
    number: int  # from 1
    east_m: float
    north_m: float
    ground_m: float  # on the axis
    base_m: float  # the lowest ground under its poles; the shape's heights start here
    attachment_m: float  # the elevation of the lowest conductor
    shape: Shape
    place: Place
    function: Function
    code: str  # of the assembly, as the utility writes it
    deflection_deg: float  # positive to the right
    wind_span_m: float
    weight_span_cold_m: float  # of the lowest conductor
    poles: int
    strength_dan: float  # of one pole
    guys: tuple[GuyResult, ...]
    foundation: FoundationResult
    checks: tuple[Check, ...]
    governing: Check
    extra_cost: float  # of the zone where it stands
    cost: float
    tower: TowerResult | None = None

    @property
    def station_m(self) -> float:
        return self.support.station_m

    @property
    def name(self) -> str:
        """Such as "TRI-AL 12x750". A tower's body names its type too."""
        return self.support.structure.pole if self.tower else f"{self.code} {self.support.structure.pole}"

    @property
    def top_m(self) -> float:
        return self.base_m + self.shape.height_m

    @property
    def guy_count(self) -> int:
        return sum(guy.cables for guy in self.guys)

    @property
    def utilisation(self) -> float:
        return self.governing.utilisation


def support_label(result: SupportResult) -> Text:
    place = format_station(result.station_m)
    return Text(f"Support {result.number} at {place}: ", f"Apoyo {result.number} en {place}: ")


@dataclass(frozen=True)
class SpanResult:
    """Of the lowest conductor. Span i runs from support i to support i + 1."""

    from_support: int  # numbers, from 1
    to_support: int
    section: int
    length_m: float
    rise_m: float
    c_hot_m: float
    c_cold_m: float
    sag_hot_m: float
    clearance_margin_m: float  # the least, over the ground and everything crossed
    tightest_station_m: float
    phase_gap_m: float | None  # at mid-span; None with a single bundle
    required_phase_gap_m: float | None
    dampers_m: tuple[tuple[float, ...], ...]  # by wire: on each cable, from the start of the span
    spacers_m: tuple[float, ...]


@dataclass(frozen=True)
class SectionResult:
    """Of the phases. The tensions of every wire are in `Rigging.section_tensions`."""

    number: int
    from_support: int
    to_support: int
    length_m: float
    ruling_span_m: float
    truxa: float
    climate: Climate
    governing: Case  # the limit that sets the tension
    greatest_tension_dan: float  # at an attachment


@dataclass(frozen=True)
class Crossing:
    """The tightest point over, under or beside one obstacle."""

    cause: Cause
    direction: Literal["over", "under", "beside"]
    station_m: float
    span: int
    surface_m: float  # the elevation measured from; beside, the obstacle's offset
    required_m: float
    actual_m: float


@dataclass(frozen=True, eq=False)
class Analysis:
    supports: tuple[SupportResult, ...]
    spans: tuple[SpanResult, ...]
    sections: tuple[SectionResult, ...]
    crossings: tuple[Crossing, ...]
    clearings: tuple[Clearing, ...]
    findings: tuple[Finding, ...]  # errors first, then by station
    line_items: tuple[Item, ...]  # cables, dampers and spacers
    rigging: Rigging  # the curves and tensions
    structures: Properties  # a row for each support, as are the next
    response: Response  # the load trees

    @property
    def errors(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.severity == "error"]

    @property
    def compliant(self) -> bool:
        return not self.errors

    @property
    def cost(self) -> float:
        """Of the supports with their guys and foundations: what the spotting minimises."""
        return sum(support.cost for support in self.supports)

    @property
    def total_cost(self) -> float:
        """With the cables."""
        return self.cost + sum(item.cost for item in self.line_items)
