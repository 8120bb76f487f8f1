"""The commonest DXF entities as ready text, the same that ezdxf writes, since its own take five times as long.

Import it only once ezdxf is known to be there.
"""

from collections.abc import Iterable, Sequence
from typing import Any

from ezdxf.entities.dxfgfx import DXFGraphic
from ezdxf.lldxf.validator import fix_one_line_text

STYLE = "PLANTILLADO"
_LEAST_HEIGHT = 0.0001  # CAD programs refuse a text of no height
Corner = Sequence[float]


class _Run(DXFGraphic):
    """Stands in a layout for some entities that follow one another. The first of them has its handle."""

    DXFTYPE = "LINE"

    def __init__(self) -> None:
        super().__init__()
        self.texts: list[str] = []

    def export_dxf(self, tagwriter: Any) -> None:
        tagwriter.write_str("".join(self.texts))


class Tags:
    """Adds entities to a layout or a block, in order with those that ezdxf adds."""

    def __init__(self, space: Any) -> None:
        self._space, self._owner = space, space.block_record_handle
        self._paper = " 67\n1\n" if space.is_any_paperspace else ""
        self._next_handle = space.doc.entitydb.next_handle

    def _start(self) -> tuple[list[str], str]:
        """Where the next entity goes, and its handle."""
        if len(self._space) and isinstance(run := self._space[-1], _Run):
            return run.texts, self._next_handle()
        self._space.add_entity(run := _Run.new(doc=self._space.doc))
        return run.texts, run.dxf.handle

    def _head(self, kind: str, handle: str, layer: str, owner: str = "") -> str:
        return f"  0\n{kind}\n  5\n{handle}\n330\n{owner or self._owner}\n100\nAcDbEntity\n{self._paper}  8\n{layer}\n"

    def line(self, layer: str, start: Corner, end: Corner) -> None:
        texts, handle = self._start()
        texts.append(f"{self._head('LINE', handle, layer)}100\nAcDbLine\n{_point(start)}{_point(end, 1)}")

    def polyline(self, layer: str, corners: Sequence[Corner], flags: int) -> None:
        if corners:
            texts, handle = self._start()
            texts.append(f"{self._head('LWPOLYLINE', handle, layer)}100\nAcDbPolyline\n")
            texts.append(f" 90\n{len(corners)}\n 70\n{flags}\n" + "".join(f" 10\n{x}\n 20\n{y}\n" for x, y in corners))

    def polyline_in_space(self, layer: str, corners: Iterable[Corner]) -> None:
        (texts, handle), end = self._start(), self._next_handle()
        texts.append(f"{self._head('POLYLINE', handle, layer)}100\nAcDb3dPolyline\n 66\n1\n{_point((0, 0))} 70\n8\n")
        for corner in corners:
            head = self._head("VERTEX", self._next_handle(), layer)
            texts.append(f"{head}100\nAcDbVertex\n100\nAcDb3dPolylineVertex\n{_point(corner)} 70\n32\n")
        texts.append(self._head("SEQEND", end, layer, handle))

    def text(
        self, layer: str, text: str, at: Corner, height: float, angle_deg: float = 0, align: int = 0, linetype: str = ""
    ) -> None:
        texts, handle = self._start()
        head = self._head("TEXT", handle, layer) + (f"  6\n{linetype}\n" if linetype else "")
        aligned = f" 72\n{align}\n{_point(at, 1)}" if align else ""
        texts.append(f"{head}{_lettering(text, at, height, angle_deg)}{aligned}100\nAcDbText\n")

    def insert(
        self, layer: str, block: str, at: Corner, angle_deg: float, hidden: Sequence[tuple[str, str, Corner, float]]
    ) -> None:
        """`hidden` has the tag, value, place and height of each attribute."""
        (texts, handle), end, follow = self._start(), self._next_handle(), " 66\n1\n" if hidden else ""
        head = self._head("INSERT", handle, layer)
        texts.append(f"{head}100\nAcDbBlockReference\n{follow}  2\n{block}\n{_point(at)}{_rotation(angle_deg)}")
        for tag, value, place, height in hidden:
            head = self._head("ATTRIB", self._next_handle(), layer)
            texts.append(f"{head}{_lettering(value, place, height, 0)}100\nAcDbAttribute\n  2\n{tag}\n 70\n1\n")
        if hidden:
            texts.append(self._head("SEQEND", end, layer, handle))


def _point(corner: Corner, number: int = 0) -> str:
    x, y, z = (*corner, 0.0)[:3]
    return f" 1{number}\n{float(x)}\n 2{number}\n{float(y)}\n 3{number}\n{float(z)}\n"


def _rotation(angle_deg: float) -> str:
    return f" 50\n{float(angle_deg)}\n" if angle_deg else ""


def _lettering(text: str, at: Corner, height: float, angle_deg: float) -> str:
    words = f" 40\n{max(float(height), _LEAST_HEIGHT)}\n  1\n{fix_one_line_text(text)}\n"
    return f"100\nAcDbText\n{_point(at)}{words}{_rotation(angle_deg)}  7\n{STYLE}\n"
