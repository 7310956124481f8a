"""Analyses that need no length model: catch and effort, size frequencies, or ages alone."""
