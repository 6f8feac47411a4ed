import threading

import numpy as np
from msgspec.structs import replace

from pwpaint.materials.brushes import BRUSHES, own_brushes


def test_an_edited_brush_is_tried_saved_listed_and_shown_by_the_cursor(painter):
    painter.click(painter.page("Brushes").presets["flat"])
    painter.press("<Shift-B>")
    editor = painter.dialog
    assert editor.winfo_reqwidth() <= 1366 and editor.winfo_reqheight() <= 768 - 72
    shown = []
    editor.trial.show = lambda image: shown.append(np.asarray(image))
    painter.click(editor.dials["angle"][1].slider, across=0.01)
    painter.wait(lambda: editor.tried == editor.draft.preset and shown)
    painter.accept()
    assert own_brushes()["my flat"].traits == replace(BRUSHES["flat"].traits, angle=0)
    painter.wait(lambda: "my flat" in painter.page("Brushes").presets)

    view = painter.workspace.view
    painter.rig.mouse.move(view.winfo_rootx() + 200, view.winfo_rooty() + 200)
    painter.rig.mouse.sync()
    painter.wait(lambda: len(view.coords(view.footprint.items[1])) > 4)
    outline = np.reshape(view.coords(view.footprint.items[1]), (-1, 2))
    assert np.allclose(
        np.ptp(outline, axis=0), np.array([10, 2]) / view.viewport.pixel_mm, atol=1.5
    )


def test_the_presets_fit_a_small_screen_without_scrolling(painter):
    painter.root.geometry(f"1366x{768 - 72}")
    page = painter.page("Brushes")
    painter.wait(lambda: painter.root.winfo_width() == 1366)
    painter.rest()
    assert set(page.presets) == set(BRUSHES)
    assert page.winfo_rooty() + page.winfo_height() <= painter.workspace.timeline.winfo_rooty()


def test_previews_follow_the_paint_while_water_and_masks_are_being_compiled(painter, monkeypatch):
    compiled, drawn = threading.Event(), set()

    def preview(brush, paint, _, width, height):
        if is_late := bool(brush.traits.flow_mm or brush.traits.action == "mask"):
            compiled.wait()
        drawn.add((paint.id, is_late))
        return np.zeros((height, width, 3), np.uint8)

    monkeypatch.setattr("pwpaint.window.brush_list.stroke_preview", preview)
    painter.page("Brushes")
    try:
        for name in ("crimson", "lemon yellow"):
            painter.click(painter.workspace.paints.wells.wells[name])
            painter.wait(lambda name=name: (name, False) in drawn)
    finally:
        compiled.set()
    painter.wait(lambda: ("lemon yellow", True) in drawn)
