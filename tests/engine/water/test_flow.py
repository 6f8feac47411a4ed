"""The laws that flowing water keeps."""

import numpy as np
import pytest

from pwpaint import document, events
from pwpaint.colour import spaces
from pwpaint.colour.difference import delta_e
from pwpaint.engine import Simulator, same_state
from pwpaint.engine.water import pace
from tests.painting import DRY, brush, line, linear, picture, rectangle
from tests.washes import all_that_water_does, dab, paper, wait, wash, wet


def played(painting):
    history = document.rehearse(painting)
    simulator = Simulator(history.canvas)
    for event in history.in_effect():
        simulator.play(event)
    return simulator


def open_fields(simulator, most=None):
    batches, numbers = simulator.provisional(most)
    fields = [
        batch.fields[first : first + count]
        for batch in batches
        for first, count in batch.coats[["first_field", "fields"]].tolist()
    ]
    return np.concatenate([np.zeros((0, 4), np.int16), *(fields[number] for number in numbers)])


def amounts(saved):
    """How much there is of each paint, wet or dry."""
    totals = np.zeros(len(saved["flowing 0 paints"]))
    for name, stored in saved.items():
        if name.startswith("flowing 0 dry"):
            np.add.at(totals, stored["paint"], stored["amount"].sum(axis=(1, 2), dtype=float))
    if "flowing 0 shares" in saved:
        shares, rows = saved["flowing 0 shares"], saved["flowing 0 amounts"]
        afloat = rows["afloat"][
            np.arange(len(rows)), saved["flowing 0 tiles"]["turn"][shares["slot"]]
        ]
        np.add.at(totals, shares["paint"], (afloat + rows["loose"] + rows["bound"]).sum((1, 2)))
    return totals


def random_painting(seed, name):
    chance = np.random.default_rng(seed)
    painting = paper(name, seed=seed)
    for _ in range(8):
        pigment = chance.choice([None, "red", "heavy", "stain", "yellow"])
        painting += wet(chance.uniform(0.3, 14), pigment, chance.random(), chance.random())
        painting += [
            {
                "type": "tilt",
                "degrees": chance.choice([0, 90]),
                "direction": chance.uniform(0, 360),
            },
            wait(chance.exponential(4)),
            line(*chance.uniform(-5, (65, 45), (2, 2)), speed=chance.uniform(20, 500)),
        ]
    return painting


@pytest.mark.parametrize(("seed", "name"), [(0, "rough"), (1, "xuan"), (2, "linen")])
def test_paint_is_conserved_and_nothing_is_negative(seed, name):
    simulator = played(random_painting(seed, name))
    before = amounts(simulator.savepoint())
    assert before.sum() > 100
    for seconds in (0.3, 2, 9, 30, None):
        simulator.play(events.Dry(seconds=seconds))
        saved = simulator.savepoint()
        assert amounts(saved) == pytest.approx(before, rel=1e-4, abs=1e-3)
        if "flowing 0 cells" in saved:
            cells = saved["flowing 0 cells"]
            assert (
                np.isfinite(cells.view("f4")).all()
                and (saved["flowing 0 amounts"].view("f4") >= 0).all()
            )
            assert min(cells["depth"].min(), cells["damp"].min()) >= 0
    assert not simulator.is_flowing and "flowing 0 cells" not in saved


def test_a_wash_is_quick_only_where_it_is_fresh_and_paint_crosses_from_there_whole():
    start = [*paper(width=200), *wet(8, "yellow"), rectangle(2, 2, 198, 38), wait(22)]
    simulator = played([*start, *wet(12, "red", 1.0, 1.0), dab(20, 20)])
    before = amounts(simulator.savepoint())
    simulator.play(events.Dry(seconds=4))
    saved = simulator.savepoint()
    tiles = saved["flowing 0 tiles"][saved["flowing 0 tiles"]["is_active"] > 0]
    assert tiles["stride"][tiles["column"] == 2].min() == 4
    assert tiles["stride"][tiles["column"] > 8].min() >= 8
    assert amounts(saved) == pytest.approx(before, rel=2e-6)


@pytest.fixture(scope="module")
def whole():
    return picture(all_that_water_does())


def test_threads_and_crops_change_no_byte(whole):
    assert np.array_equal(picture(all_that_water_does(), jobs=2), whole)
    assert np.array_equal(
        picture(all_that_water_does(), crop=(131, 77, 303, 190)), whole[77:267, 131:434]
    )


def test_water_that_is_stepped_on_two_threads_has_the_same_bytes(whole, monkeypatch):
    monkeypatch.setattr(pace, "_WORTH_SHARING", 1)
    assert np.array_equal(picture(all_that_water_does()), whole)


@pytest.mark.parametrize("parts", [3, 70])
def test_how_a_wait_is_split_changes_no_byte(whole, parts):
    split = []
    for event in all_that_water_does():
        split += [wait(event["seconds"] / parts)] * parts if "seconds" in event else [event]
    assert np.array_equal(picture(split), whole)


def test_a_savepoint_goes_on_as_the_painting_did_and_is_left_as_it_was():
    history = document.rehearse(all_that_water_does())
    steps, straight = list(history.in_effect()), played(all_that_water_does())
    simulator = Simulator(history.canvas)
    for event in steps:
        saved = simulator.savepoint()
        kept = {name: array.copy() for name, array in saved.items()}
        simulator.play(event)
        simulator.restore(saved)
        simulator.play(event)
        assert all(np.array_equal(saved[name], kept[name]) for name in kept)
    assert np.array_equal(open_fields(simulator), open_fields(straight))


def test_a_look_in_haste_keeps_up_with_new_colour_and_spoils_no_later_one():
    start = [*paper(width=200, height=150), *wet(8, "yellow"), rectangle(2, 2, 198, 148)]
    drop = [*wet(5, "red", 1.0), dab(100, 70), wait(0.3), wait(0.3)]
    history = document.rehearse([*start, *drop])
    simulator = Simulator(history.canvas)
    for event in history.in_effect():
        simulator.play(event)
        hasty = open_fields(simulator, most=36)
    true = open_fields(played([*start, *drop]))
    differences = abs(hasty - true)
    assert differences.max() > 0 and differences.mean() < 0.002 * 4096
    assert np.array_equal(open_fields(simulator), true)


def test_looking_at_the_water_changes_no_later_look():
    history = document.rehearse(all_that_water_does())
    watched, fresh = Simulator(history.canvas), Simulator(history.canvas)
    for event in history.in_effect():
        watched.play(event)
        fresh.restore(watched.savepoint())
        assert np.array_equal(open_fields(watched), open_fields(fresh))


def test_running_ahead_of_a_wait_changes_nothing():
    ahead, straight = played([*paper(), *wash()]), played([*paper(), *wash()])
    for seconds in (0.11, 7, 100):
        ahead.run_ahead(seconds)
    assert not ahead.is_flowing and len(open_fields(ahead)) > 0
    for simulator in (ahead, straight):
        simulator.play(events.Dry(seconds=300))
    assert same_state(ahead.savepoint(), straight.savepoint())
    assert ahead.take().fields.tobytes() == straight.take().fields.tobytes()


def test_a_wash_elsewhere_changes_no_bit_of_this_one():
    def left_part(*others):
        painting = [
            *paper("rough", 120),
            *others[0],
            *wet(9, "heavy"),
            rectangle(5, 5, 30, 30),
            wait(20),
        ]
        painting += [*others[1], *wet(5, "red", 1.0, 0.9), rectangle(20, 20, 36, 26), wait(31)]
        return picture(painting, crop=(0, 0, 500, 400))

    far = (
        [*wet(9, "red", water=0.9), rectangle(80, 5, 110, 30)],
        [*wet(9, "yellow"), rectangle(85, 2, 99, 20)],
    )
    assert np.array_equal(left_part(*far), left_part([], []))


@pytest.mark.parametrize("name", ["rough", "xuan"])
def test_127_and_508_dpi_show_the_same_painting(name):
    coarse, fine = (linear(picture(all_that_water_does(name), dpi)) for dpi in (127, 508))
    coarse, fine = (
        spaces.srgb_to_lab(spaces.linear_to_srgb(pixels))
        for pixels in (coarse, fine.reshape(200, 4, 300, 4, 3).mean(axis=(1, 3)))
    )
    assert delta_e(coarse, fine)[fine[..., 0] < 85].mean() < 1.5


def test_a_wait_of_any_length_is_the_same_as_drying():
    assert np.array_equal(
        picture([*paper(), *wash(), wait(1e9)]), picture([*paper(), *wash(), DRY])
    )


def test_the_clock_stands_still_for_a_paused_stroke():
    def drop_after(stroke):
        return picture(
            [*paper(), *wash("yellow"), *wet(4, "red", 1.0), dab(15, 15), *stroke],
            crop=(0, 0, 300, 400),
        )

    slow = line((45, 10), (45, 30), speed=5)
    assert np.array_equal(drop_after([slow | {"paused": True}]), drop_after([]))
    assert not np.array_equal(drop_after([slow]), drop_after([]))


def test_only_a_flowing_brush_makes_water():
    saved = played(
        [*paper(), {"type": "tilt", "degrees": 30}, *brush("watercolour", 8, "red"), dab(9, 9)]
    ).savepoint()
    assert not any(name.startswith("water") for name in saved)


def test_a_stencil_holds_water_back():
    stencil = {"type": "stencil", "outlines": [[[0, 0], [30, 0], [30, 40], [0, 40]]]}
    stroke = [*wet(12, "red", water=1.0), line((20, 20), (40, 20)), wait(3)]
    row = played([*paper("xuan"), stencil, *stroke]).wetness()[40]
    assert row[30:59].min() == 1 and row[61:].max() == 0
