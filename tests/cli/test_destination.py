import os
from pathlib import Path

import pytest
from PIL import Image

import pwpaint
from pwpaint import document
from pwpaint.document.stroke_list import strokes_of
from tests.painting import brush, line
from tools import fuzz_notebooks

LINE = '<svg width="30mm" height="20mm" viewBox="0 0 30 20"><path d="M2 3H20" stroke="red"/></svg>'
COMMANDS = {
    "import": ["import", "a.svg"],
    "write": ["write", "Hi", "--size", 8],
    "photo": ["photo", "a.png", "--style", "mosaic", "--strokes", 12, "--svg", "flat.svg"],
}


@pytest.fixture
def before(cli):
    Path("a.svg").write_text(LINE)
    Image.linear_gradient("L").resize((48, 32)).save("a.png")
    red = {"type": "pigment", "id": "red", "srgb": "#c00"}
    sheet = {"type": "canvas", "width_mm": 60, "height_mm": 40}
    return document.write(
        "a.pwp", [sheet, red, *brush("round", 3, "red"), line((5, 5), (55, 35))]
    ).events


@pytest.mark.parametrize("name", COMMANDS)
def test_a_command_adds_a_layer_that_one_undo_takes_back(cli, before, name):
    assert cli(*COMMANDS[name], "-o", "a.pwp", "--layer", "new").code == 0
    history = document.read("a.pwp")
    assert history.events[: len(before)] == before and history.layers.ids == ["base", "new"]
    first, *rest = (one.layer for one in strokes_of(history))
    assert first == "base" and set(rest) == {"new"}
    with pwpaint.open("a.pwp") as doc:
        doc.emit({"type": "undo"})
    history = document.read("a.pwp")
    assert history.layers.ids == ["base"] and len(list(strokes_of(history))) == 1


def test_a_new_document_gets_the_layer_too_and_a_files_own_are_merged(cli):
    Path("a.xopp").write_text(fuzz_notebooks.XOURNAL)
    assert "2 layers were merged" in cli("import", "a.xopp", "-o", "b.pwp", "--layer", "notes").err
    assert {one.layer for one in strokes_of(document.read("b.pwp"))} == {"notes"}


def test_what_is_added_can_be_moved_and_what_misses_the_sheet_is_told(cli, before):
    assert not cli("import", "a.svg", "-o", "a.pwp", "--layer", "a", "--move", "10,-2").err
    assert list(strokes_of(document.read("a.pwp")))[-1].step.box_mm() == (12, 1, 30, 1)
    told = cli("import", "a.svg", "-o", "a.pwp", "--layer", "b", "--move", "70,0").err
    assert "1 of 1 new strokes lie off the sheet" in told


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ([], "already exists"),
        (["--layer", "base"], "has a layer 'base'"),
        (["--layer", "a", "--force"], "give only one"),
        (["--layer", " "], "give a name"),
        (["--layer", "a,b"], "comma"),
        (["--layer", "a", "--paper", "rough"], "has its paper"),
        (["--layer", "a", "--move", "nan,0"], "--move is at most"),
        (["--force", "--move", "1,1"], "--move goes with --layer"),
        (["--layer", "a", "--page", 2], "it has 1 page"),
    ],
)
def test_a_refusal_leaves_the_document_as_it_was(cli, before, options, words):
    outcome = cli("import", "a.svg", "-o", "a.pwp", *options)
    assert outcome.code and words in outcome.err
    assert document.read("a.pwp").events == before


@pytest.mark.parametrize("name", ["write", "photo"])
def test_a_picture_does_not_replace_the_scan_of_the_paper(cli, before, name):
    Image.linear_gradient("L").save("scan.png")
    scan = Path("scan.png").read_bytes()
    outcome = cli(*COMMANDS[name], "-o", "b.pwp", "--paper", "scan.png", "--png", "scan.png")
    assert "same file as the input" in outcome.err and Path("scan.png").read_bytes() == scan


def test_a_read_only_folder_is_found_before_a_photo_is_painted(cli, before, monkeypatch):
    Path("locked").mkdir()
    monkeypatch.setattr(os, "access", lambda path, _: Path(path).name != "locked")
    outcome = cli(*COMMANDS["photo"], "-o", "b.pwp", "--png", "locked/b.png")
    assert "its folder is read-only" in outcome.err and not Path("b.pwp").exists()
