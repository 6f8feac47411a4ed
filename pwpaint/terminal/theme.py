"""The terminal's colours. They are greys, so that only the paint has a hue to judge."""

from textual.theme import Theme

BACKDROP = (58, 58, 58)
PANEL, TRACK, FAINT, MUTED, TEXT = "#262626", "#4e4e4e", "#808080", "#b2b2b2", "#e4e4e4"
ACCENT, ALARM = "#d7af5f", "#ff8787"

THEME = Theme(
    name="pwpaint",
    primary=ACCENT,
    accent=ACCENT,
    warning=ACCENT,
    success=ACCENT,
    error=ALARM,
    foreground=TEXT,
    background=PANEL,
    surface="#3a3a3a",
    panel="#3a3a3a",
    variables={
        "block-cursor-foreground": PANEL,
        "input-selection-background": FAINT,
        "scrollbar": TRACK,
        "scrollbar-background": PANEL,
        "scrollbar-background-hover": PANEL,
        "scrollbar-background-active": PANEL,
    },
)
