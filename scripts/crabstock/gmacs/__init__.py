"""Importing a model from GMACS, the model behind Alaska's crab assessments."""
