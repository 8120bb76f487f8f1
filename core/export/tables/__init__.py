"""tables.xlsx: every table of the submission (CEO 2012 §7)."""

from pathlib import Path

from ...checks.stringing import stringing_tables
from ...design import Design
from ...electrical.design_chapters import support_protection
from ..words import headline, project_name
from . import cables, corridor, supports
from .budget import Bill
from .changes import change_sheets
from .sheet import Sheet
from .xlsx import write_workbook


def sheets_of(design: Design, language: str) -> list[Sheet]:
    """A sheet with nothing to list stays, and says so; only spacers and changes are left out of lines without them."""
    bill, stringing = Bill(design), stringing_tables(design.analysis)
    return [
        corridor.summary(design),
        corridor.findings(design),
        *change_sheets(design.criteria),
        supports.schedule(design, support_protection(design, language)),
        supports.stakeout(design),
        cables.spans(design),
        cables.sections(design),
        cables.mechanical(design),
        cables.stringing(design, stringing),
        cables.regulation(design, stringing),
        supports.loads(design),
        supports.checks(design.analysis.supports),
        *supports.groundwork(design),
        cables.dampers(design),
        *([cables.spacers(design)] if design.criteria.configuration.messenger else []),
        corridor.crossings(design),
        corridor.clearings(design),
        corridor.owners(design),
        bill.materials_by_support(),
        bill.materials(),
        bill.budget(),
    ]


def write_tables(design: Design, path: Path, language: str = "es") -> None:
    subtitle = project_name(design) + " · " + headline(design)
    write_workbook(path, sheets_of(design, language), subtitle(language), language)
