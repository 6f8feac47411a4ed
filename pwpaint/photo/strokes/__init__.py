"""The compiled search for strokes, on a flat model of the picture. Lengths are in its pixels."""
