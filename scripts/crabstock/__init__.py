"""Crab stock assessment. The modules here are internal: users drive them through the workflow."""
