import json
from pathlib import Path

import pytest
from fontTools.ttLib import TTFont

import pwpaint
from pwpaint.fonts.font import About, Font
from pwpaint.fonts.pwf import write_font
from pwpaint.fonts.sheet import sheet_for
from tests.lettering import scribble


def test_from_a_blank_sheet_to_writing_and_truetype(cli):
    assert cli("font", "sheet", "-o", "mine.pwp", "--chars", "abc").code == 0
    with pwpaint.open("mine.pwp") as sheet:
        for cell in (0, 2):
            sheet.emit(scribble(sheet_for("abc").origin_mm(cell), cell))
    built = cli("font", "build", "mine.pwp", "-o", "mine.pwf", "--licence", "CC0")
    assert built.code == 0 and "empty: b" in built.err
    facts = json.loads(cli("font", "info", "mine.pwf", "--json").out)
    expected = {"name": "mine", "licence": "CC0", "glyphs": 3, "strokes": 2, "characters": " ac"}
    assert expected.items() <= facts.items()
    assert cli("write", "a cá", "--font", "mine.pwf", "-o", "a.pwp").code == 0
    assert cli("font", "export", "mine.pwf", "-o", "mine.ttf").code == 0
    assert set(TTFont("mine.ttf").getBestCmap()) == set(map(ord, " ac"))


def test_a_built_font_carries_the_credit_of_every_source(cli):
    cli("font", "build", "script", "kanjivg", "--chars", "a永", "--credit", "Me", "-o", "a.pwf")
    out = cli("font", "info", "a.pwf").out
    assert all(words in out for words in ("Me", "Hershey", "Ulrich Apel", "Share Alike", "a永"))


def test_a_strangers_font_cannot_steer_the_terminal(cli):
    write_font("a.pwf", Font.of(About("\x1b[2J", "\x07"), {}))
    for flags in ([], ["--json"]):
        outcome = cli("font", "info", "a.pwf", *flags)
        assert outcome.code == 0 and not {"\x1b", "\x07"} & set(outcome.out)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("build plain.pwp -o new.pwf", "plain.pwp: it is not a glyph sheet"),
        ("build script -o old.pwf", "--force"),
        ("build script -o new.ttf", "must end in .pwf"),
        ("build script --chars 永 -o new.pwf", "U+6C38"),
        ("build . -o new.pwf", "no KanjiVG file"),
        ("info old.pwf", "old.pwf: it is not a pwpaint font"),
        ("export old.pwf -o new.ttf", "not a pwpaint font"),
        ("export script --chars a -o nowhere/new.ttf", "folder does not exist"),
        ("sheet --chars \u3000 -o new.pwp", "1 to 400 characters"),
    ],
)
def test_bad_input_gets_one_message_and_changes_no_file(cli, arguments, cause):
    pwpaint.create("plain.pwp", 10, 10).close()
    Path("old.pwf").write_text("precious")
    outcome = cli("font", *arguments.split(" "))
    assert outcome.code == 1 and cause in outcome.err.splitlines()[-1]
    assert Path("old.pwf").read_text() == "precious" and not list(Path().glob("new.*"))
