import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pwpaint.events import Brush, Dip, Pen, Pigment
from pwpaint.formats.drawing import Notes
from pwpaint.formats.inkml.values import decode_trace

MM = '<channel name="X" units="mm"/><channel name="Y" units="mm"/>'
XYF = f'<traceFormat>{MM}<channel name="F" max="100"/></traceFormat>'


def ink(body):
    return f'<ink xmlns="http://www.w3.org/2003/InkML">\n{body}</ink>'


def counted(name, channels, resolutions):
    """A context as Office writes it."""
    declared = "".join(f'<channel type="integer" {channel}/>' for channel in channels)
    properties = "".join(
        f'<channelProperty channel="{channel}" name="resolution" value="{n}" units="1/{unit}"/>'
        for channel, (n, unit) in resolutions.items()
    )
    return (
        f'<context xml:id="{name}"><inkSource><traceFormat>{declared}</traceFormat>'
        f"<channelProperties>{properties}</channelProperties></inkSource></context>"
    )


def brush(name, refers="", **properties):
    items = "".join(
        '<brushProperty name="{}" value="{}" units="{}"/>'.format(key, *f"{value} ".split(" "))
        for key, value in properties.items()
    )
    return f'<brush xml:id="{name}" {refers}>{items}</brush>'


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("10 20,'2'3,1 1", [[10, 20], [12, 23], [13, 24]]),
        ("10 20,'2'3,\"1\"-1,0 0", [[10, 20], [12, 23], [15, 25], [18, 27]]),
        ("10 20,'2 3,2 3,!5'1", [[10, 20], [12, 3], [14, 3], [5, 4]]),
        ("1-2,-3-4 , .5.25,", [[1, -2], [-3, -4], [0.5, 0.25]]),
        ("0 7,'2*,**,\"1*,**", [[0, 7], [2, 7], [4, 7], [7, 7], [11, 7]]),
        ("#A -#10,1e2 - 3", [[10, -16], [100, -3]]),
    ],
)
def test_difference_prefixes_persist_for_each_channel(text, rows):
    assert decode_trace(text, 2, [0, 0], Notes()).tolist() == rows


def test_intermittent_channels_keep_their_value():
    rows = decode_trace("0 0, 1 1 T 5, 2 2, 3 3 F ?", 2, [0, 0, 0, 9], Notes())
    assert rows[:, 2:].tolist() == [[0, 9], [1, 5], [1, 5], [0, 5]]


@given(st.lists(st.tuples(*[st.integers(-(10**6), 10**6)] * 3), min_size=3, max_size=30))
def test_second_differences_run_together_decode_to_the_points(points):
    rows = np.array(points)
    first, second = np.diff(rows, axis=0), np.diff(rows, 2, axis=0)
    parts = [" ".join(map(str, rows[0])), "".join(f"'{value}" for value in first[0])]
    parts += ["".join(f'"{value}' for value in second[0])]
    parts += [" ".join(map(str, row)).replace(" -", "-") for row in second[1:]]
    assert decode_trace(",".join(parts), 3, [0] * 3, Notes()).tolist() == rows.tolist()


def test_each_context_has_its_own_channels_order_and_resolutions(imported):
    tilted = counted(
        "a",
        ['name="F" max="1000"', 'name="Y" units="in"', 'name="X"', 'name="OTx" max="90"'],
        {"X": (1000, "cm"), "Y": (508, "in"), "F": (0, "dev"), "OTx": (100, "deg")},
    )
    per_count = dict.fromkeys("XY", (1, "himetric"))
    plain = counted("b", ['name="X" units="himetric"', 'name="Y" units="himetric"'], per_count)
    result = imported(
        ink(
            f"<definitions>{tilted}{plain}</definitions>"
            '<trace contextRef="#a">500 0 0 1950, 1000 200 200 -3000</trace>'
            '<traceGroup contextRef="#b"><traceGroup><trace>700 100</trace></traceGroup>'
            "</traceGroup>"
        )
    )
    assert result.moves == [[0, 0], [2, 10], [7, 1]]
    assert result.samples[:, 3] == pytest.approx([0.5, 1, 1], abs=1e-3)
    assert result.samples[:, 4].tolist() == [19.5, -30, 0]
    assert result.notes == []


def test_a_context_in_the_stream_changes_only_what_it_names(imported):
    body = f"<definitions>{brush('r', color='#FF0000')}</definitions><context>{XYF}</context>"
    body += '<trace>0 0 50, 9 0 50</trace><context brushRef="#r"/><trace>0 5 25, 9 5 25</trace>'
    result = imported(ink(body))
    assert [dip.pigment for dip in result.all(Dip)] == ["#151518", "#ff0000"]
    assert result.samples[-1, 3] == pytest.approx(0.25, abs=1e-3)


def test_brushes_give_colour_width_and_transparency_and_inherit(imported):
    brushes = brush("pen", color="#ED1C24", width="0.05 cm")
    brushes += brush("wide", 'brushRef="#pen"', width="6 pt", ignorePressure="true")
    brushes += brush("light", color="#FFFC00", width="0.07 cm", height="0.5 cm", transparency=127)
    traces = "".join(
        f'<trace brushRef="#{name}">0 0 10, 1 0 10</trace>' for name in ("pen", "wide", "light")
    )
    result = imported(ink(f"<definitions>{brushes}</definitions>{XYF}{traces}"))
    taken = [(one.preset, one.size_mm) for one in result.all(Brush)]
    assert taken == [("round", 0.5), ("round", 2.1167), ("marker", 5)]
    assert [pigment.srgb for pigment in result.all(Pigment)] == ["#ed1c24", "#fffc00"]
    assert [dip.concentration for dip in result.all(Dip)] == [1, 1, 0.502]
    assert result.strokes[1][:, 3].tolist() == [1, 1]


def test_time_comes_from_the_channel_the_offset_and_the_timestamp(imported):
    form = f'<traceFormat xml:id="f">{MM}<channel name="T" units="s"/></traceFormat>'
    contexts = "".join(
        f'<context xml:id="c{n}" traceFormatRef="#f">'
        f'<timestamp timeString="2024-05-01T09:30:0{n}.5"/></context>'
        for n in (0, 3)
    )
    traces = "".join(
        f'<trace contextRef="#c{n}" timeOffset="{offset}">0 0 0, 0.1 0 0.02</trace>'
        for n, offset in ((0, 0), (0, 500), (3, 100))
    )
    result = imported(ink(f"<definitions>{form}{contexts}</definitions>{traces}"))
    assert [pen.pause_ms for pen in result.all(Pen)] == [0, 480, 2580]
    assert result.samples[:, 0].tolist() == [0, 20] * 3


def test_azimuth_and_elevation_become_tilt_and_zeros_are_upright(imported):
    form = f'<traceFormat>{MM}<channel name="F"/><channel name="OA"/><channel name="OE"/>'
    result = imported(ink(f"{form}</traceFormat><trace>0 0 1 0 0, 1 0 1 0 60, 2 0 1 90 30</trace>"))
    assert result.samples[:, 4:].tolist() == [[0, 0], [0, 30], [60, 0]]


def test_tilt_in_undeclared_hundredths_is_read_as_such(imported):
    form = f'<traceFormat>{MM}<channel name="OTx" max="90" units="deg"/><channel name="OTy"/>'
    result = imported(ink(f"{form}</traceFormat><trace>0 0 3250 -50</trace>"))
    assert result.samples[0, 4:].tolist() == [32.5, -0.5]
    assert result.noted("hundredths")


def test_research_ink_without_a_format_is_painted_once_despite_its_views(imported):
    views = '<traceGroup><annotation>x</annotation><traceView traceDataRef="0"/></traceGroup>'
    result = imported(ink(f'<trace id="0">0 0 7, 1000 50 9</trace>{views}'))
    assert len(result.strokes) == 1 and result.moves[-1] == [200, 10]
    assert result.noted("3 values a point for 2 channels") and result.noted("scaled to 200 mm")


def test_only_ink_that_touches_and_is_shown_is_painted(imported):
    defined = '<definitions><trace xml:id="a">7 7 T</trace><trace>8 8 T</trace></definitions>'
    form = f'<traceFormat>{MM}<channel name="S" type="boolean"/></traceFormat>'
    traces = '<trace>0 0 T, 1 1 F, 2 2 T</trace><trace type="penUp">5 5 T</trace>'
    result = imported(ink(f'{defined}{form}{traces}<traceView traceDataRef="#a"/>'))
    assert result.moves == [[0, 0], [2, 2], [7, 7]] and len(result.strokes) == 3
    assert result.noted("never shown")


def test_a_continued_trace_is_one_stroke(imported):
    first = "<trace xml:id='a' continuation='begin'>0 0 50, '1 '1 '0</trace>"
    result = imported(ink(f"{XYF}{first}<trace continuation='end' priorRef='#a'>2 0 0</trace>"))
    assert result.moves == [[0, 0], [1, 1], [3, 1]] and len(result.strokes) == 1


def test_orientation_and_an_affine_transform_are_applied(imported):
    upward = XYF.replace('name="Y"', 'name="Y" orientation="-ve"')
    assert imported(ink(f"{upward}<trace>0 0 9, 1 2 9</trace>")).moves[1] == [1, -2]
    mapping = '<mapping type="affine"><affine>0 -2 5, 3 0 0,</affine></mapping>'
    context = f"<context>{XYF}<canvasTransform>{mapping}</canvasTransform></context>"
    body = f"{context}<trace>0 0 9, 1 2 9</trace>"
    assert imported(ink(body)).moves[1] == [-4, 3]
    assert imported(ink(body.replace('"affine"', '"mathml"'))).noted("not applied")


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("", "it holds no strokes"),
        ("<trace>0 0, 1 x</trace>", "line 2, <trace>: point 2: 'x' is not a number"),
        ("<trace>0 0, 1</trace>", "point 2: it has 1 values, not 2"),
        ("<trace>'1 0</trace>", "cannot begin with a difference"),
        ("<trace>? 0</trace>", "point 1: '?' is for intermittent channels"),
        ("<trace>1e999 0</trace>", "too large"),
        ('<trace brushRef="#b">0 0</trace>', "no <brush> has that id"),
        ('<trace contextRef="other.xml#c">0 0</trace>', "names another file"),
        ('<context xml:id="c" contextRef="#c"/>', "leads in a circle"),
        ('<traceFormat><channel name="X"/></traceFormat>', "needs the channels X and Y"),
        (XYF.replace("mm", "yd") + "<trace>0 0 0</trace>", "unknown unit 'yd'"),
        (brush("b", color="reddish") + '<trace brushRef="#b">0 0</trace>', "not a colour"),
    ],
)
def test_what_cannot_be_read_is_refused_by_line_and_cause(refusal, body, words):
    assert words in refusal(ink(body))


@pytest.mark.parametrize(
    ("name", "traces", "samples", "extent_mm", "brushes"),
    [("ink1.xml", 13, 623, [85.6, 35.2], 2), ("ink2.xml", 7, 685, [88.8, 8.3], 1)],
)
def test_real_office_ink_has_its_true_size(
    imported, shared_data, name, traces, samples, extent_mm, brushes
):
    result = imported((shared_data / "pen" / name).read_bytes())
    assert (len(result.strokes), len(result.samples)) == (traces, samples)
    assert np.ptp(result.samples[:, 1:3], axis=0) == pytest.approx(extent_mm, abs=0.06)
    assert len(result.all(Brush)) == brushes and result.notes == []


YX = '<traceFormat><channel name="Y" units="cm"/><channel name="X" units="cm"/></traceFormat>'


@pytest.mark.parametrize(
    "body",
    [
        f"<definitions>{YX}</definitions><trace>0 0, 1 3</trace>",
        f"<inkSource>{YX}</inkSource><trace>0 0, 1 3</trace>",
        f"<traceGroup><context>{YX}</context><trace>0 0, 1 3</trace></traceGroup>",
    ],
)
def test_a_format_that_is_out_of_place_is_still_used(imported, body):
    assert imported(ink(body)).moves[-1] == [30, 10]


def test_properties_may_be_elements_as_in_the_drafts(imported):
    old = '<brush><color>#FF0000</color><width units="mm">3</width></brush>'
    result = imported(ink(f"{old}<trace>0 0, 30 9</trace>"))
    assert (result.all(Dip)[0].pigment, result.all(Brush)[0].size_mm) == ("#ff0000", 3)


def test_a_trace_without_force_beside_a_pens_leaves_its_mark(imported):
    result = imported(ink(f"{XYF}<trace>0 0 50, 30 0 50</trace><trace>0 9 0, 30 9 0</trace>"))
    assert result.strokes[1][:, 3].max() == 1 and result.noted("zero throughout")


def test_a_few_units_in_many_steps_are_not_taken_for_mm(imported):
    points = ",".join(f"{11 + n / 25} 15.5" for n in range(101))
    assert imported(ink(f"<trace>{points}</trace>")).moves[-1] == [200, 0]


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("<trace>1 2\n3 4\n5 6</trace>", "6 values and no comma"),
        (brush("b", color="255") + '<trace brushRef="#b">1 2</trace>', "color is '255'"),
    ],
)
def test_what_could_be_read_in_two_ways_is_refused(refusal, body, words):
    assert words in refusal(ink(body))
