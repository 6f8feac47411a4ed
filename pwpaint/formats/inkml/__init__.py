"""InkML, the W3C Recommendation of 20 September 2011. Section numbers here are its own."""

SHEET_ANNOTATION = "pwpaint-sheet"
"""The type of the annotation that holds a sheet's width and height in mm, and its paper."""
PRESET_PROPERTY = "pwpaint-preset"
