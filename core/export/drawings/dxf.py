"""Canvases and sheets as DXF R2010, which is UTF-8."""

import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from ...arrays import Array
from ...errors import require
from ...files.atomic import staged_file
from ...language import Language
from . import layers
from .canvas import Block, Box, Canvas, Circle, Fill, Insert, Item, Label, Line, Point, Sheet
from .layers import Layer
from .lettering import one_line, without_codes

if TYPE_CHECKING:
    from .dxf_tags import Tags

METRES, MILLIMETRES = 6, 4  # $INSUNITS
_ALIGNMENTS = {"left": 0, "centre": 1, "right": 2}
_HIDDEN_MM = 0.2  # the height of hidden attributes
_SHEETS_IN_A_ROW, _SHEET_GAP_MM = 5, 60
_ASPECT = 1.5  # of a CAD window
_options_lock = threading.Lock()


@contextmanager
def _fixed_dates(ezdxf: Any) -> Iterator[None]:
    """ezdxf stamps the time and random identifiers unless this option of the whole process is on."""
    with _options_lock:
        earlier = ezdxf.options.write_fixed_meta_data_for_testing
        ezdxf.options.write_fixed_meta_data_for_testing = True
        try:
            yield
        finally:
            ezdxf.options.write_fixed_meta_data_for_testing = earlier


class Dxf:
    """`scale` is the drawing units in a paper millimetre."""

    def __init__(self, language: Language, units: int, scale: float = 1.0) -> None:
        self._ezdxf = require("ezdxf")
        from .dxf_tags import STYLE, Tags

        self._style, self._tags_of = STYLE, Tags
        with _fixed_dates(self._ezdxf):
            self.document = self._ezdxf.new("R2010", units=units)
        self.language, self.scale = language, scale
        self.model = self.document.modelspace()
        self._model_tags = Tags(self.model)
        self._layers: dict[Layer, str] = {}
        self._sheet_boxes: list[Box] = []
        self.document.styles.add(STYLE, font="arial.ttf")
        self.document.header["$MEASUREMENT"] = 1
        self.document.header["$LWDISPLAY"] = 1
        self.document.header["$TEXTSTYLE"] = STYLE

    def layer(self, layer: Layer) -> str:
        """Its name, once it and its linetype are defined."""
        if layer not in self._layers:
            if layer.linetype not in self.document.linetypes:
                dashes = [self.scale * each for each in layers.DASHES_MM[layer.linetype]]
                pattern = [sum(dashes), *(each * (-1) ** index for index, each in enumerate(dashes))]
                self.document.linetypes.add(layer.linetype, pattern, description=layer.linetype.title())
            name = self._layers[layer] = layer.name(self.language)
            self.document.layers.add(
                name,
                color=layer.colour,
                linetype=layer.linetype,
                lineweight=round(100 * layer.weight_mm),
                plot=layer is not layers.VIEWPORT,
            )
        return self._layers[layer]

    def draw(self, space: Any, items: Iterable[Item], shift: Point = (0.0, 0.0)) -> None:
        def placed(points: Any) -> Any:
            return ((np.asarray(points) + shift) * self.scale).round(4).tolist()

        def at(x: float, y: float) -> Point:
            return round((x + shift[0]) * self.scale, 4), round((y + shift[1]) * self.scale, 4)

        tags = self._tags_of(space)
        for item in items:
            layer = self.layer(item.layer)
            if isinstance(item, Line):
                _add_line(tags, layer, placed(item.points), item.closed)
            elif isinstance(item, Label):
                self._add_text(tags, layer, item, at(item.x, item.y))
            elif isinstance(item, Circle):
                space.add_circle(at(item.x, item.y), round(item.radius * self.scale, 4), dxfattribs={"layer": layer})
            elif isinstance(item, Fill):
                _add_fill(space, [placed(ring) for ring in item.rings], {"layer": layer})
            else:
                self._add_insert(tags, layer, item, at(item.x, item.y))

    def _add_text(self, tags: "Tags", layer: str, label: Label, at: Point) -> None:
        height, angle_deg = round(label.height * self.scale, 4), round(label.angle_deg, 3)
        linetype = "Continuous" if label.layer.linetype != "Continuous" else ""  # LibreCAD would dash the letters
        tags.text(layer, without_codes(label.text), at, height, angle_deg, _ALIGNMENTS[label.align], linetype)

    def _add_insert(self, tags: "Tags", layer: str, insert: Insert, at: Point) -> None:
        self._define(insert.block, insert.attributes)
        hidden = [
            (tag, without_codes(one_line(value)[:120]), *self._hidden(at, row))
            for row, (tag, value) in enumerate(insert.attributes.items())
        ]
        tags.insert(layer, insert.block.name, at, round(insert.angle_deg % 360, 4), hidden)

    def _define(self, block: Block, tags: Iterable[str]) -> None:
        if block.name not in self.document.blocks:
            definition = self.document.blocks.new(block.name)
            self.draw(definition, block.items)
            for row, tag in enumerate(tags):
                place, height = self._hidden((0, 0), row)
                hidden = {"flags": 1, "height": height, "style": self._style, "prompt": tag}
                definition.add_attdef(tag, place, dxfattribs=hidden)

    def _hidden(self, at: Point, row: int) -> tuple[Point, float]:
        """The place and height of an attribute."""
        height = round(_HIDDEN_MM * self.scale, 4)
        return (at[0], round(at[1] - 1.7 * height * row, 4)), height

    def add_line_in_space(self, layer: Layer, points: Array) -> None:
        corners = points.round(3).tolist()
        if len(corners) == 2:
            self._model_tags.line(self.layer(layer), *corners)
        else:
            self._model_tags.polyline_in_space(self.layer(layer), corners)

    def add_text_in_space(self, layer: Layer, text: str, at: tuple[float, float, float], height: float) -> None:
        place = [round(each, 3) for each in at]
        self._model_tags.text(self.layer(layer), without_codes(one_line(text)), place, height)

    def add_sheet(self, sheet: Sheet) -> None:
        """The content lies in model space, seen through a viewport of the sheet's layout.

        The frame is in both, for the programs that show model space only.
        """
        (width, height), area = sheet.size_mm, sheet.area
        row, column = divmod(len(self._sheet_boxes), _SHEETS_IN_A_ROW)
        x, y = column * (width + _SHEET_GAP_MM), -row * (height + _SHEET_GAP_MM)
        if not self._sheet_boxes:
            self.document.layouts.rename("Layout1", sheet.name)
        layout = self.document.layouts.new(sheet.name) if self._sheet_boxes else self.document.layouts.get(sheet.name)
        self._sheet_boxes.append(Box(x, y, x + width, y + height))
        layout.page_setup(size=sheet.size_mm, margins=(0, 0, 0, 0), units="mm", name="Plantillado")
        layout.main_viewport().dxf.layer = self.layer(layers.VIEWPORT)
        self.draw(self.model, [*sheet.content.items, *sheet.frame.items], (x, y))
        self.draw(layout, sheet.frame.items)
        viewport = layout.add_viewport(
            area.centre,
            (area.width, area.height),
            (x + area.centre[0], y + area.centre[1]),
            area.height,
            dxfattribs={"layer": self.layer(layers.VIEWPORT)},
        )
        viewport.set_flag_state(self._ezdxf.const.VSF_LOCK_ZOOM, True)

    def frame_sheets(self) -> None:
        self.set_view(Box.around([corner for box in self._sheet_boxes for corner in box.corners]))

    def set_view(self, box: Box, heights: tuple[float, float] = (0.0, 0.0)) -> None:
        """The extents, in drawing units, and an opening view of all of them."""
        low, high = (round(box.left, 3), round(box.bottom, 3)), (round(box.right, 3), round(box.top, 3))
        self.model.reset_extents((*low, heights[0]), (*high, heights[1]))
        self.model.reset_limits(low, high)
        self.document.header["$EXTMIN"], self.document.header["$EXTMAX"] = (*low, heights[0]), (*high, heights[1])
        view = self.document.set_modelspace_vport(1.05 * max(box.height, box.width / _ASPECT), box.centre)
        view.dxf.aspect_ratio = _ASPECT

    def save(self, path: Path) -> None:
        # ezdxf would list these in the order of a set, which changes from run to run.
        for name in sorted(self.document.entitydb.dxf_types_in_use()):
            self.document.classes.add_class(name)
        with (
            staged_file(path) as scratch,
            open(scratch, "w", encoding="utf-8", newline="\n") as file,
            _fixed_dates(self._ezdxf),
        ):
            self.document.write(file)


def write_model(canvas: Canvas, path: Path, scale: int) -> None:
    """A canvas at 1:`scale` as a drawing in metres."""
    dxf = Dxf(canvas.language, METRES, scale / 1000)
    dxf.draw(dxf.model, canvas.items)
    dxf.set_view(Box(*(side * dxf.scale for side in canvas.box)))
    dxf.save(path)


def _add_line(tags: "Tags", layer: str, points: list[list[float]], closed: bool) -> None:
    if len(points) == 2:
        tags.line(layer, *points)
    else:
        # 128 runs the dashes on through the vertices.
        tags.polyline(layer, points, 128 + closed)


def _add_fill(space: Any, rings: list[list[list[float]]], own: dict[str, Any]) -> None:
    if len(rings) == 1 and len(rings[0]) == 3:
        space.add_solid(rings[0], dxfattribs=own)
    else:
        hatch = space.add_hatch(color=256, dxfattribs=own)
        for ring in rings:
            hatch.paths.add_polyline_path(ring)
