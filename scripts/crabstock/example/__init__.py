"""The simulated example fishery."""
