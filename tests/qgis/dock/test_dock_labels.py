"""The profile's labels are whole, and clear of the wires."""

import numpy as np
from plantillado.plugin.dock.profile.canvas import Canvas


def test_names_are_inside_the_plot_and_above_the_wires(editor, monkeypatch):
    placed, label = [], Canvas.label

    def recorded(canvas, text, *arguments, **options):
        placed.append((text, label(canvas, text, *arguments, **options)))
        return placed[-1][1]

    monkeypatch.setattr(Canvas, "label", recorded)
    editor.view.setFixedSize(1500, 300)
    editor.view.grab()
    frame, analysis = editor.view.frame, editor.design.analysis
    names = {each.name for each in analysis.supports}
    boxes = [box for text, box in placed if text in names]
    assert len(boxes) == len(analysis.supports)
    for box in boxes:
        assert frame.plot.contains(box)
        at_m = np.clip(frame.station_m(np.linspace(box.left(), box.right())), *analysis.rigging.stations_m[[0, -1]])
        assert box.bottom() < frame.y(analysis.rigging.cold_curve_m(at_m)).min()
