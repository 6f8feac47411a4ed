"""Other programs' files to events, and events to them."""
