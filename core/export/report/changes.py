"""The chapter that lists what the project's criteria change in the standard."""

from ...design import Design
from ..blocks import Block, Heading, Paragraph
from ..tables.changes import change_sheets
from ..words import CHANGES


def changes(design: Design, language: str) -> list[Block]:
    blocks: list[Block] = []
    for sheet in change_sheets(design.criteria):
        blocks += [*(Paragraph(note(language)) for note in sheet.notes), sheet.table(language)]
    return [Heading(CHANGES(language)), *blocks] if blocks else []
