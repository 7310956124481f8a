"""One module for each report section, with a `draw(section, config)` function."""
