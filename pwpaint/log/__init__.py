"""The SQLite file: numbered, checksummed rows of bytes. It knows nothing of what they mean."""
