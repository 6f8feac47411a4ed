"""`pwpaint mix`."""

import json
import math
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from pwpaint.cli.messages import say
from pwpaint.cli.options import Json
from pwpaint.errors import InputError

if TYPE_CHECKING:
    from pwpaint.cli.mixing_chart import Ingredient
    from pwpaint.materials import Pigment

_COLOURS = (
    "A paint such as ultramarine, a CSS colour name, '#fcd200', 'lab(45,5,-45)' or a measured "
    "spectrum's .csv file; then its parts by volume, 1 by default."
)


def mix(
    colours: Annotated[list[str], typer.Argument(metavar="COLOUR[:PARTS]...", help=_COLOURS)],
    as_json: Json = False,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="CHART.png", help="Draw the ramp and the spectra."),
    ] = None,
    sharpness: Annotated[
        float, typer.Option(metavar="S", help="Of the paints' spectra, from 0 to 1.")
    ] = 0.5,
    model: Annotated[
        str, typer.Option(metavar="M", help="natural, or saito for the thesis's pigments.")
    ] = "natural",
) -> None:
    """Mix colours as paints, and print the result."""
    from pwpaint import materials
    from pwpaint.cli.mixing_chart import save_chart
    from pwpaint.materials.checks import share

    share("--sharpness", sharpness)
    ingredients = [_ingredient(argument, sharpness, model) for argument in colours]
    mixture = materials.mix((one.pigment, one.parts) for one in ingredients)
    if output:
        save_chart(ingredients, output)
    if as_json:
        print(json.dumps(_report(ingredients, mixture)))
    else:
        for line in _table(ingredients, mixture):
            say(line)


def _ingredient(argument: str, sharpness: float, model: str) -> "Ingredient":
    from msgspec.structs import replace

    from pwpaint.cli.mixing_chart import Ingredient
    from pwpaint.materials.palette import parse_colour
    from pwpaint.materials.pigments import pigment_of

    colour, parts = _split_parts(argument)
    event = replace(parse_colour(colour), sharpness=sharpness, model=model)
    return Ingredient(event.id, pigment_of(event), parts)


def _split_parts(argument: str) -> tuple[str, float]:
    """A colon may also belong to the colour, as in 'lab:45,5,-45' or a path with a drive."""
    from fractions import Fraction

    from pwpaint.materials.spectrum_files import SUFFIXES

    colour, colon, tail = argument.rpartition(":")
    if not colon or colour.strip().lower() in ("lab", "rgb") or tail.lower().endswith(SUFFIXES):
        return argument, 1.0
    try:
        parts = float(Fraction(tail) if "/" in tail else tail)
    except (ValueError, ArithmeticError):
        parts = math.nan
    if not 0 <= parts < math.inf:
        raise InputError(f"{argument[:80]!r}: the parts must be a number, 0 or more, as in 'red:2'")
    return colour, parts


def _table(ingredients: "list[Ingredient]", mixture: "Pigment") -> list[str]:
    from pwpaint.colour.spaces import lab_to_text

    rows = [(f"{one.parts:g} {one.name}", one.pigment) for one in ingredients]
    rows.append(("= mixture", mixture))
    width = max(len(label) for label, _ in rows)
    return [f"{label:{width}}  {paint.srgb}  {lab_to_text(paint.lab)}" for label, paint in rows]


def _report(ingredients: "list[Ingredient]", mixture: "Pigment") -> dict[str, object]:
    from pwpaint.colour.spaces import WAVELENGTHS_NM

    def colour(paint: "Pigment") -> dict[str, object]:
        return {
            "srgb": paint.srgb,
            "lab": (paint.lab.round(3) + 0.0).tolist(),
            "reflectance": paint.reflectance.round(6).tolist(),
        }

    paints = [{"name": one.name, "parts": one.parts, **colour(one.pigment)} for one in ingredients]
    return {**colour(mixture), "nm": WAVELENGTHS_NM.tolist(), "paints": paints}


def register(app: typer.Typer) -> None:
    app.command()(mix)
