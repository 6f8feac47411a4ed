"""How much an imported file may hold. Past a limit it is refused, quickly and in little memory."""

JSONL_BYTES = 2**30
TABLE_BYTES = 2**27
TABLE_LINES = 2_000_000
TABLE_LINE_CHARACTERS = 10_000
TABLE_TITLE_LINES = 200
"""Lines above the first row of numbers."""
