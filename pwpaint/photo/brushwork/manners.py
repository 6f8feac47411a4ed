"""The brush styles. Each is one entry here; `manner.py` says what the numbers mean."""

from functools import partial

from pwpaint.photo.brief import Style
from pwpaint.photo.brushwork import aims
from pwpaint.photo.brushwork.manner import Layer, Manner
from pwpaint.photo.brushwork.planner import paint

# fmt: off
_OIL = Manner(
    preset="oil", medium="body", strokes=5000, colours=320, aim=aims.faithful,
    taper=0.35, freedom=0.45,
    traits={"thinnest": 0.15, "reach_mm": 0, "scratch": 0, "pickup": 0.3, "film": 1.6},
    layers=(
        Layer(radius=2.6, share=0, narrowest=0.7, length=(3, 7), play=0.03),
        Layer(radius=1.4, share=8, play=0.03, wet=True),
        Layer(radius=0.8, share=18, play=0.02),
        Layer(radius=0.45, share=32, play=0.01, traits={"pickup": 0.1}),
        Layer(radius=0.26, share=36, length=(2, 14), traits={"pickup": 0}),
    ),
)
_IMPASTO = Manner(
    preset="oil", medium="body", strokes=4000, colours=200, aim=aims.vivid,
    taper=0.4, freedom=0.2, calm=3.0,
    traits={"thinnest": 0.15, "reach_mm": 0, "scratch": 0, "pickup": 0.5, "film": 1.8,
            "relief": 2.4},
    layers=(
        Layer(radius=3.0, share=0, narrowest=0.8, length=(3, 7), play=0.05),
        Layer(radius=0.95, share=40, narrowest=0.7, length=(3, 7), play=0.09, wet=True),
        Layer(radius=0.55, share=30, narrowest=0.6, length=(3, 8), play=0.05),
        Layer(radius=0.28, share=25, length=(2, 9), play=0.02, traits={"pickup": 0.1}),
    ),
)
_MARKER = Manner(
    preset="marker", medium="ink", strokes=4000, colours=16, strengths=14, aim=aims.inked,
    taper=0.0, freedom=0.12, pliancy=0.5, calm=3.0,
    traits={"film": 1.0, "thinnest": 0.6},
    layers=(
        Layer(radius=1.0, share=35, narrowest=0.9, length=(5, 16), darkest=0.6),
        Layer(radius=0.5, share=35, narrowest=0.9, length=(4, 16), darkest=0.5),
        Layer(radius=0.17, share=30, narrowest=0.7, length=(4, 24), darkest=0.2),
    ),
)
_WATERCOLOUR = Manner(
    preset="watercolour", medium="wash", strokes=3000, colours=16, strengths=28,
    aim=aims.luminous, taper=0.6, freedom=0.4, calm=2.0,
    traits={"film": 1.0, "reach_mm": 0, "drying_s": 3600, "linger": 0},
    layers=(
        Layer(radius=2.6, share=0, narrowest=0.3, length=(2, 6), depth=0.4, play=0.04),
        Layer(radius=1.5, share=15, depth=0.7, traits={"bleed": 0.5}),
        Layer(radius=0.8, share=25, depth=0.85, traits={"bleed": 0.3}),
        Layer(radius=0.45, share=25, traits={"bleed": 0.2}),
        Layer(radius=0.22, share=20, traits={"bleed": 0.1}),
    ),
)
_AIRBRUSH = Manner(
    preset="airbrush", medium="spray", strokes=5000, colours=320, aim=aims.smoothed,
    taper=0.3, freedom=0.4,
    traits={"thinnest": 0.0, "swell": 1.0, "linger": 0},
    layers=(
        Layer(radius=6.0, share=0, narrowest=0.8, length=(1, 4)),
        Layer(radius=2.6, share=12, length=(1, 6)),
        Layer(radius=1.3, share=24, length=(1, 8)),
        Layer(radius=0.7, share=32, length=(1, 10)),
        Layer(radius=0.38, share=28, narrowest=0.6, length=(1, 12)),
    ),
)

STYLES = {
    "oil": Style("Oil paint, blocked in and worked up to detail", "linen", partial(paint, _OIL)),
    "impasto": Style("Thick, bright paint that catches the light", "linen",
                     partial(paint, _IMPASTO)),
    "marker": Style("Felt pens, overlapping on white", "smooth", partial(paint, _MARKER)),
    "watercolour": Style("Wet washes, then glazes from light to dark", "rough",
                         partial(paint, _WATERCOLOUR)),
    "airbrush": Style("Soft spray between clean outlines", "smooth", partial(paint, _AIRBRUSH)),
}
# fmt: on
