import json
from pathlib import Path

import jsonschema
import msgpack
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from pwpaint import InputError, document
from pwpaint.events import Samples, codec, packing
from tests.painting import every_event

SCHEMA = Path(__file__).parents[2] / "schemas" / "event.schema.json"


@pytest.fixture(scope="module")
def events():
    return document.rehearse(every_event()).events


def test_the_published_schema_is_current():
    assert json.loads(SCHEMA.read_text("utf-8")) == codec.json_schema(), "run tools/make_schemas.py"


def test_every_event_meets_the_schema(events):
    validator = jsonschema.Draft202012Validator(codec.json_schema())
    assert {codec.type_name(event) for event in events} == set(codec.EVENT_TYPES)
    for event in events:
        validator.validate(json.loads(codec.to_json(event)))
    assert not validator.is_valid({"type": "dip", "pigment": "a", "concentration": 2})


def test_both_encodings_give_back_the_same_event(events):
    for event in events:
        assert codec.from_json(codec.to_json(event)) == event
        assert codec.from_msgpack(codec.to_msgpack(event)) == event


def test_rows_are_ordinary_msgpack(events):
    for event in events:
        assert msgpack.unpackb(codec.to_msgpack(event))["type"] == codec.type_name(event)


def test_samples_are_quantised_once():
    samples = Samples([[0.4, 1.234, 5.678, 0.33333, 10.3, -0.2]])
    assert samples.array.tolist() == [[0, 1.23, 5.68, 1365 / 4095, 10.5, 0]]
    assert Samples(samples.tolist()) == samples


@given(
    arrays(
        np.int32, st.tuples(st.integers(0, 50), st.just(3)), elements=st.integers(-(2**30), 2**30)
    )
)
def test_packing_keeps_every_number(table):
    assert np.array_equal(packing.unpack(packing.pack(table), 3, 50), table)


@given(st.data())
def test_a_garbled_row_is_an_event_or_a_clear_error(events, data):
    row = bytearray(codec.to_msgpack(data.draw(st.sampled_from(events))))
    for _ in range(3):
        row[data.draw(st.integers(0, len(row) - 1))] = data.draw(st.integers(0, 255))
    try:
        event = codec.from_msgpack(bytes(row))
    except InputError as error:
        assert str(error)
    else:
        assert codec.from_msgpack(codec.to_msgpack(event)) == event


def test_a_whole_number_may_be_written_with_a_point():
    line = '{"type":"canvas","width_mm":9,"height_mm":9,"seed":%s}'
    assert codec.from_json(line % "3.0").seed == 3
    with pytest.raises(InputError, match=r"seed is 3\.5"):
        codec.from_json(line % "3.5")


@pytest.mark.parametrize("depth", [9, 100_000])
def test_deep_nesting_is_named(depth):
    with pytest.raises(InputError, match="nested too deeply"):
        codec.from_json('{"type":"wash","a":' + "[" * depth + "]" * depth + "}")
