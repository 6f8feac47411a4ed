import pytest

from pwpaint.events import Checkpoint

LINES = """\
{"type":"canvas","width_mm":40,"height_mm":30}
{"type":"checkpoint","name":"空\u2028é"}
{"type":"pen","samples":[[0,5,5,0.5],[8,9,9,0.5]]}
"""


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("ending", ["\r\n", "\r", " \n\n"])
def test_marks_encodings_and_line_ends_change_nothing(imported, encoding, ending):
    result = imported(LINES.replace("\n", ending).encode(encoding))
    assert result.events == imported(LINES).events
    assert result.all(Checkpoint)[0].name == "空\u2028é"


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (LINES + '\n{"type":"dip","pigment":"sky"}', "line 5: dip event: unknown pigment 'sky'"),
        (LINES.replace("0.5]]", "NaN]]"), "line 3: "),
        (LINES.replace("height_mm", "tall"), "line 1: canvas event: unknown field 'tall'"),
        (LINES.encode("cp1252", "replace"), "line 2: this is not UTF-8 text"),
        ('{\n"type": "wash"\n}', "each line must be one whole event"),
        ('[{"type": "wash"}]', "JSON array"),
    ],
)
def test_a_bad_line_is_refused_by_number(refusal, content, words):
    assert words in refusal(content)


def test_options_that_would_be_ignored_are_refused(refusal):
    assert "restyle" in refusal(LINES, preset="oil")


def test_a_colour_that_no_paint_has_is_noted_by_line(imported):
    result = imported(LINES + '{"type":"pigment","id":"a","lab":[1,100,-100]}')
    assert result.noted("line 4: no surface has the colour")


def test_a_huge_stroke_is_refused_before_it_is_decoded(refusal):
    assert "line 4: an event has at most" in refusal(LINES + '{"samples":[' + "[]," * 1_000_001)
