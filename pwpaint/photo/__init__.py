"""Photos to events."""
