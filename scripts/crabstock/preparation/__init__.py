"""From raw files to model-ready tables."""
