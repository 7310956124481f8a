"""What a run was made from: its provenance, its archive, and its changes from an earlier run."""
