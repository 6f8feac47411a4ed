"""The styles that paint a photo with brush strokes (Saito 1999, ch. 4 and 9.3)."""
