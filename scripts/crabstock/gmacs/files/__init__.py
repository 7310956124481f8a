"""GMACS's files as typed objects. `run.read_run` is the way in."""
