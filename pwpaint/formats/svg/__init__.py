"""SVG: shapes as strokes and fills, and a painting's strokes as outlines."""
