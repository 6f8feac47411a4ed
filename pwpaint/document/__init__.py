"""The door and the history: checks events, resolves them, stores them, and works out undo."""

from pwpaint.document.door import Document, create, open, read, rehearse, write
from pwpaint.document.history import History

__all__ = ["Document", "History", "create", "open", "read", "rehearse", "write"]
