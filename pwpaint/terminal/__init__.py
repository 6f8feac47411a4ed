"""The Textual view of an easel: `pwpaint tui`."""
