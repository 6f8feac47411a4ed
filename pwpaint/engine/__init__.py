"""Pure simulation, with no I/O and no clock.

`simulate` plays events in millimetres and writes marks. `rasterise` turns marks into pixels, any
patch by itself. Both are built on `maths`, whose results are the same on every CPU.
"""
