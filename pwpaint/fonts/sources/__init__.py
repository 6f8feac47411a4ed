"""Where glyphs come from. Each module makes a `Font`."""
