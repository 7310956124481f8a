"""Testing management procedures on simulated futures of the fitted stock."""
