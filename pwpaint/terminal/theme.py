"""The terminal's colours. They are greys, so that only the paint has a hue to judge."""

from textual.theme import Theme

BACKDROP = (38, 38, 38)
PANEL, TRACK, FAINT, MUTED, TEXT = "#1c1c1c", "#3a3a3a", "#6c6c6c", "#9e9e9e", "#e4e4e4"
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
    surface="#303030",
    panel="#303030",
    variables={
        "block-cursor-foreground": PANEL,
        "input-selection-background": FAINT,
        "scrollbar": TRACK,
        "scrollbar-background": PANEL,
        "scrollbar-background-hover": PANEL,
        "scrollbar-background-active": PANEL,
    },
)
