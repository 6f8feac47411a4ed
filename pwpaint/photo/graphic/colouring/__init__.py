"""A photo as a page to colour in."""
