"""Recreational surveys, the beam trawl and observers."""
