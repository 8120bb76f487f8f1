"""The entities that are written as ready text, against ezdxf's own."""

import io

import ezdxf
import pytest
from plantillado.core.export.drawings.dxf_tags import STYLE, Tags

CORNERS = [(0.0, 1.5, 2.0), (1e-05, -3.25, 0.0), (4703332.3393, 2.0, 9.0)]
PLAN = [corner[:2] for corner in CORNERS]


def by_ezdxf(space):
    own, lettered = {"layer": "0"}, {"layer": "0", "style": STYLE, "height": 2.0}
    space.add_line(*PLAN[:2], own)
    space.add_lwpolyline(PLAN, dxfattribs=own | {"flags": 129}, close=True)
    space.add_circle((0, 0), 1)
    space.add_polyline3d(CORNERS, dxfattribs=own)
    space.add_text("Cañón\n0^", dxfattribs=lettered | {"insert": CORNERS[0]})
    aligned = {"insert": PLAN[1], "align_point": PLAN[1], "halign": 2, "rotation": 30.5, "linetype": "Continuous"}
    space.add_text("K1+250", dxfattribs=lettered | aligned)
    space.add_blockref("POLE", PLAN[2], own | {"rotation": 45})
    space.add_blockref("POLE", PLAN[0], own).add_attrib("NUMBER", "7", PLAN[1], lettered | {"flags": 1})


def by_tags(space):
    tags = Tags(space)
    tags.line("0", *PLAN[:2])
    tags.polyline("0", PLAN, 129)
    space.add_circle((0, 0), 1)
    tags.polyline_in_space("0", CORNERS)
    tags.text("0", "Cañón\n0^", CORNERS[0], 2)
    tags.text("0", "K1+250", PLAN[1], 2, 30.5, 2, "Continuous")
    tags.insert("0", "POLE", PLAN[2], 45, [])
    tags.insert("0", "POLE", PLAN[0], 0, [("NUMBER", "7", PLAN[1], 2)])


@pytest.mark.parametrize("block", ["*Model_Space", "*Paper_Space", "SYMBOL"])
def test_the_text_is_that_which_ezdxf_writes(block):
    def written(draw):
        document, file = ezdxf.new("R2010"), io.StringIO()
        document.blocks.new("POLE"), document.blocks.new("SYMBOL")
        draw(document.blocks[block])
        document.write(file)
        return file.getvalue().split("\nBLOCKS\n")[1].split("\nOBJECTS\n")[0]

    assert "K1+250" in written(by_tags)
    assert written(by_tags) == written(by_ezdxf)
