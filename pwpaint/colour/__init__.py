"""Colorimetry: bands, XYZ, CIELAB, sRGB and colour difference."""
