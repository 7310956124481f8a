"""Importing a finished run of GMACS, the model behind Alaska's crab assessments."""
