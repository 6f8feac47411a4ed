"""Shows a stroke under way as if it were lifted now, settling only the blocks that have changed."""

from pwpaint.engine.marks import Floats32, Record, Records
from pwpaint.engine.maths.compile import inline, kernel, routine
from pwpaint.engine.maths.functions import within
from pwpaint.engine.maths.lanes import WIDTH, Lanes, floats, most, some, splat, to_bits, where
from pwpaint.engine.maths.memory import Planes, layout, load, store
from pwpaint.engine.rasterise import hairs, sweep
from pwpaint.engine.rasterise.blocks import Work, block_at
from pwpaint.engine.rasterise.exposure import expose_block, look_alone
from pwpaint.engine.rasterise.rect import BLOCK
from pwpaint.engine.rasterise.stacking import Setting, look_among

shown_at, SHOWN_SIZE = layout(signature=1, gauge=1)
"""Of the draft that a block was last exposed with."""


@kernel
def follow(
    frames: Records, status: Records, bares: Floats32, cells: Floats32,
    drafts: Floats32, paint: Floats32,
    spare_frames: Records, spare_status: Records, spare_cell: Floats32, spare_draft: Floats32,
    under: Floats32, opacity: float, topped: Floats32, veil: Floats32, spare_film: Floats32,
    shown_rows: Floats32, coats: Records, marks: Records, paints: Floats32,
    part: tuple[int, int, int, int], planes: Floats32, swept: int, exact: bool,
) -> tuple[int, int, int, int, int]:  # fmt: skip
    """Draft the marks that have become firm. Then finish the stroke on a copy of each block.

    Returns how many marks are firm, and the sides of what was exposed, in pixels.
    """
    coat, (rows, columns), x, y = coats[0], status.shape, frames[0].left, frames[0].top
    whole = Work(frames[0], status, bares, cells, drafts, paint, (0, 0, columns, rows))
    sweep.sweep(whole, coat, marks, paints, swept, coat.firm_marks)
    spare_frames[0] = frames[0]
    frame, left, top, right, bottom = spare_frames[0], columns, rows, 0, 0
    each_pass = sweep.settles_each_pass(coat)
    for row in range(*_span(part[1] - y, part[3], rows)):
        for column in range(*_span(part[0] - x, part[2], columns)):
            index, own = row * columns + column, status[row, column]
            frame.left, frame.top = x + BLOCK * column, y + BLOCK * row
            spare_status[0, 0] = own
            if own.painted and each_pass:
                _copy_row(cells, index, spare_cell)
            if own.drafted:
                _copy_row(drafts, index, spare_draft)
            bare = bares[index : index + 1]
            work = Work(frame, spare_status, bare, spare_cell, spare_draft, paint, (0, 0, 1, 1))
            sweep.sweep(work, coat, marks, paints, coat.firm_marks, coat.marks)
            block, shown = block_at(work, 0, 0), shown_at(shown_rows, index)
            signature = _signature(spare_draft, 0) if block.status.drafted else splat(0.0)
            ending = hairs.ending(block.draft, coat) if block.status.drafted else splat(0.0)
            signature += where(ending > 0.0, _end_signature(coat), 0.0)
            if not some(abs(signature - shown.signature) > 0.0):
                continue
            gauge = _gauge(block.draft, frame) + ending if block.status.drafted else splat(0.0)
            if not exact and not some(abs(gauge - shown.gauge) > 1.0):
                firm = _signature(drafts, index) if own.drafted else splat(0.0)
                if some(abs(signature - firm) > 0.0):
                    continue
            shown.signature, shown.gauge = signature, gauge
            if own.painted and not each_pass:
                _copy_row(cells, index, spare_cell)
            sweep.close(work, coat, paints)
            if len(under):
                look = look_among(block, index, Setting(under, opacity, topped, veil), spare_film)
            else:
                look = look_alone(block)
            expose_block(block, look, planes, BLOCK * row, BLOCK * column)
            left, top = min(left, column), min(top, row)
            right, bottom = max(right, column + 1), max(bottom, row + 1)
    return coat.firm_marks, x + BLOCK * left, y + BLOCK * top, x + BLOCK * right, y + BLOCK * bottom


@inline
def _span(start_px: int, length_px: int, blocks: int) -> tuple[int, int]:
    return max(start_px // BLOCK, 0), min((start_px + length_px) // BLOCK + 1, blocks)


@routine
def _signature(rows: Floats32, index: int) -> Lanes:
    """A hash of each pixel's planes."""
    mixed = to_bits(splat(1.0))
    for start in range(0, rows.shape[1], WIDTH):
        mixed = ((mixed << 7) | (mixed >> 25)) + to_bits(load(rows, (index, start)))
    return floats((mixed * 0x27D4EB2D) >> 8)


@inline
def _end_signature(coat: Record) -> Lanes:
    mixed = to_bits(splat(coat.travel_mm)) * 0x165667B1 + to_bits(splat(coat.fray_mm))
    return floats(((mixed * 0x7FEB352D + to_bits(splat(coat.peak))) * 0x27D4EB2D) >> 8)


@inline
def _gauge(draft: Planes, frame: Record) -> Lanes:
    """A change of less than 1 in this can hardly be seen. Away from the edge all is soft."""
    depth = most(most(draft.depth, draft.soak), -100.0) / frame.pixel_mm
    return 1.5 * within(depth, 3.0) + 0.12 * depth + 20.0 * (draft.film + draft.contact)


@inline
def _copy_row(rows: Floats32, index: int, into: Floats32) -> None:
    for start in range(0, rows.shape[1], WIDTH):
        store(into, (0, start), load(rows, (index, start)))
