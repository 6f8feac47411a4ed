"""`pwpaint info`, `verify` and `recover`."""

import json
from typing import Annotated, Any

import typer

from pwpaint.cli.messages import say
from pwpaint.cli.options import Doc, Force, Json, NewDoc, check_outputs

_MOST_LISTED = 12


def _facts(doc: Doc) -> dict[str, Any]:
    from pwpaint import document
    from pwpaint.events import Brush, Fill, Pen, Revise
    from pwpaint.log.reader import LogReader

    with LogReader(doc) as reader:
        versions = {"format_version": reader.format_version, "engine_version": reader.head.engine}
    history = document.read(doc)
    canvas, played = history.canvas, list(history.in_effect())
    strokes = [event for event in played if isinstance(event, Pen)]
    presets = (event.preset for event in played if isinstance(event, Brush | Revise))
    return {
        "width_mm": canvas.width_mm,
        "height_mm": canvas.height_mm,
        "paper": "scan" if canvas.scan else canvas.paper,
        "events": len(history.events),
        "strokes": len(strokes),
        "samples": sum(len(stroke.samples) for stroke in strokes),
        "fills": sum(isinstance(event, Fill) for event in played),
        "brushes": list({preset: None for preset in presets if preset}),
        "pigments": list(history.pigments),
        "layers": history.layers.ids,
        "checkpoints": list(history.checkpoints),
        "bytes": doc.stat().st_size,
        **versions,
    }


def _listed(names: list[str]) -> str:
    more = f" and {len(names) - _MOST_LISTED:,} more" if len(names) > _MOST_LISTED else ""
    return ", ".join(names[:_MOST_LISTED]) + more or "none"


def _list_strokes(doc: Doc, as_json: bool) -> None:
    from pwpaint import document
    from pwpaint.document.stroke_list import strokes_of

    strokes = strokes_of(document.read(doc))
    if as_json:
        print(json.dumps([stroke.facts() for stroke in strokes]))
        return
    for stroke in strokes:
        box = ",".join(f"{side:.1f}" for side in stroke.step.box_mm())
        brush = f"{stroke.preset} {stroke.size_mm:g} mm{' fill' * stroke.is_fill}"
        paints = "+".join(stroke.paints) or "none"
        say(f"{stroke.step.number:<7} {stroke.layer:<10} {brush:<24} {paints:<20} {box}")


def info(
    doc: Doc,
    as_json: Json = False,
    strokes: Annotated[
        bool,
        typer.Option(
            "--strokes",
            help="A line for each stroke and fill: its number, layer, brush, paint, and the left, "
            "top, right and bottom of its path in mm.",
        ),
    ] = False,
) -> None:
    """Describe a document. What is undone counts among its events, but not its strokes."""
    if strokes:
        _list_strokes(doc, as_json)
        return
    facts = _facts(doc)
    if as_json:
        print(json.dumps(facts))
        return
    lines = {
        "sheet": "{width_mm:g} x {height_mm:g} mm, {paper} paper".format(**facts),
        "events": f"{facts['events']:,}",
        "strokes": "{strokes:,}, of {samples:,} samples".format(**facts),
        "fills": f"{facts['fills']:,}",
        **{name: _listed(facts[name]) for name in ("brushes", "pigments", "layers", "checkpoints")},
        "file": "{bytes:,} bytes, format {format_version}, engine {engine_version}".format(**facts),
    }
    for name, text in lines.items():
        say(f"{name:<12} {text}")


def verify(doc: Doc) -> None:
    """Check that no event has been changed, lost or moved."""
    from pwpaint import document
    from pwpaint.log.reader import LogReader

    count = len(document.read(doc).events)
    with LogReader(doc) as reader:
        reader.check_pages()
    say(f"{doc}: ok, {count:,} events")


def recover(doc: Doc, output: NewDoc, force: Force = False) -> None:
    """Save all that can be read from a damaged document into a new one."""
    from pwpaint.document import recovery

    check_outputs(output, inputs=[doc])
    result = recovery.recover(doc, output, force=force)
    say(
        f"{output}: saved {result.saved:,} events" + ("" if result.losses else "; nothing was lost")
    )
    for loss in result.losses:
        say(f"  {loss}")


def register(app: typer.Typer) -> None:
    for command in (info, verify, recover):
        app.command()(command)
