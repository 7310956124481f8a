"""Checks on the fitted model."""
