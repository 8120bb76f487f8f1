"""The set of sheets that is handed in."""

import logging
from collections.abc import Iterator
from pathlib import Path

from ...design import Design
from ...files.atomic import staged_folder
from ...language import Language, Text
from ...progress import Progress, silent
from . import structure_sheets, words
from .canvas import Sheet
from .dxf import MILLIMETRES, Dxf
from .frame import Frame
from .location import LocationSheets
from .model import write_line_dxf
from .pdf import Pdf
from .plan import PlanView
from .profile_sheets import ProfileSheets
from .symbols import Symbols

_PROFILE_NOTES = [
    Text(
        "Crossings give the actual and the least allowed clearance. L and R are left and right.",
        "Los cruces dan la distancia real y la mínima exigida. I y D son izquierda y derecha.",
    )
]


class SheetSet:
    """Location plans, then plan and profile, then structures. Each is drawn only when it is asked for."""

    def __init__(self, design: Design, language: Language) -> None:
        self.frame = frame = Frame(design, language)
        symbols = Symbols(language)
        plan = PlanView(design, symbols, language)
        self.profiles = ProfileSheets(design, language, frame.area, plan, symbols)
        cuts_m = design.analysis.rigging.stations_m[[0, *(cut.last for cut in self.profiles.cuts)]].tolist()
        self.locations = LocationSheets(design, language, frame.area, plan, cuts_m)
        self.structures = structure_sheets.StructureSheets(design, language, frame.area)
        self.warnings = frame.warnings + self.profiles.warnings

    def __len__(self) -> int:
        return len(self.locations.windows) + len(self.profiles.cuts) + len(self.structures.pages)

    def __iter__(self) -> Iterator[Sheet]:
        around, count, locations, profiles = self.frame.around, len(self), self.locations, self.profiles
        for number, window in enumerate(locations.windows, 1):
            title = words.LOCATION + f" · {words.stretch(window.from_m, window.to_m)}"
            scale = f"1:{locations.scale}"
            yield around(locations.draw(number, count), number, count, title, scale, locations.notes(number))
        for number, cut in enumerate(profiles.cuts, len(locations.windows) + 1):
            title = words.PLAN_AND_PROFILE + f" · {profiles.stretch(cut)}"
            yield around(profiles.draw(cut, number), number, count, title, profiles.scale, _PROFILE_NOTES)
        for number, page in enumerate(self.structures.pages, count - len(self.structures.pages) + 1):
            scales = Text("As shown", "Indicadas")
            yield around(self.structures.draw(page), number, count, words.STRUCTURES, scales, structure_sheets.NOTES)


def write_sheets(
    design: Design, folder: str | Path, language: Language = "es", progress: Progress = silent
) -> list[Text]:
    """Write sheets.dxf, sheets.pdf and line.dxf, all or none. Warnings are logged and returned."""
    dxf, pdf, sheets = Dxf(language, MILLIMETRES), Pdf(words.project_name(design)), SheetSet(design, language)
    for done, sheet in enumerate(sheets, 1):
        dxf.add_sheet(sheet)
        pdf.add_sheet(sheet)
        progress(0.6 * done / len(sheets))
    dxf.frame_sheets()
    with staged_folder(Path(folder)) as stage:
        dxf.save(stage / "sheets.dxf")
        pdf.save(stage / "sheets.pdf")
        del dxf
        progress(0.9)
        write_line_dxf(design, stage / "line.dxf", language)
        progress(1.0)
    for warning in sheets.warnings:
        logging.getLogger(__name__).warning(warning(language))
    return sheets.warnings
