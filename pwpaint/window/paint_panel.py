"""The right panel: what the brush holds, the palette, the mixing area, and water."""

from __future__ import annotations

import tkinter as tk
from collections.abc import Callable
from tkinter import ttk

from pwpaint.easel import Easel
from pwpaint.easel.mixing import MixingArea
from pwpaint.events import Pigment
from pwpaint.window import theme
from pwpaint.window.controls import Dial, IconButton, Tip, heading
from pwpaint.window.theme import px
from pwpaint.window.tools import Stir
from pwpaint.window.view import CanvasView
from pwpaint.window.wells import WIDTH, BrushGauge, Wells

_MOST_WATER = 0.97


class PaintPanel(ttk.Frame):
    def __init__(
        self,
        parent: tk.Misc,
        easel: Easel,
        on_notice: Callable[[str], None],
        edit_paint: Callable[[Pigment | None], object],
        toggle_wet: Callable[[], None],
    ) -> None:
        super().__init__(parent, padding=px(12))
        self._easel, kit = easel, easel.kit
        self.gauge = BrushGauge(self, kit)
        self.gauge.pack(fill="x")

        self._section(
            "Palette", "New paint", "Make a paint of any colour (P)", lambda: edit_paint(None)
        )
        self.wells = Wells(self, kit, edit_paint)
        self.wells.pack()

        ttk.Frame(self).pack(pady=px(6))
        self.water = Dial(
            self, "Dilute", 0.0, lambda share: f"{share * _MOST_WATER:.0%} water",
            on_settle=lambda share: kit.dilute(round(1 - share * _MOST_WATER, 2)),
        )  # fmt: skip
        self.water.pack(fill="x", padx=px(2))
        row = ttk.Frame(self)
        row.pack(fill="x", pady=(px(6), 0))
        self.wash = IconButton(row, "jar", "Rinse the brush in the jar (W)", kit.wash, "Wash")
        self.dry = IconButton(row, "sun", "Dry all the paint now (D)", easel.dry, "Dry")
        self.wet = IconButton(row, "drop", "Show what is still wet (O)", toggle_wet)
        self.wet.pack(side="right", fill="y")
        for button in (self.wash, self.dry):
            button.pack(side="left", fill="x", expand=True, padx=(0, px(6)))

        self.mixing = MixingArea(kit)
        self._section("Mixing area", "Wipe", "Clear the mixing area", self.mixing.wipe)
        slab = self.mixing.slab
        self.slab_view = CanvasView(self, slab, on_notice, backdrop=theme.PANEL, is_fixed=True)
        self.slab_view.tool = Stir(self.mixing)
        height = round(px(WIDTH) * slab.canvas.height_mm / slab.canvas.width_mm)
        self.slab_view.configure(width=px(WIDTH), height=height)
        self.slab_view.pack()
        hint = "Lay one paint here and stir in another. The brush keeps the mixture."
        ttk.Label(self, text=hint, style="Muted.TLabel", wraplength=px(WIDTH - 4)).pack(
            anchor="w", pady=px(6)
        )

    def _section(self, title: str, action: str, tip: str, command: Callable[[], object]) -> None:
        row = ttk.Frame(self)
        row.pack(fill="x", pady=(px(12), px(2)))
        heading(row, title).pack(side="left")
        button = ttk.Button(row, text=action, style="Toolbutton", takefocus=False, command=command)
        button.pack(side="right")
        Tip(button, tip)

    def refresh(self) -> None:
        self.gauge.refresh()
        if not self._easel.is_painting and not self._easel.production:
            self.wells.refresh()
            self.water.set((1 - self._easel.kit.concentration) / _MOST_WATER)
            self.wet.mark("selected", self._easel.shows_wet)
