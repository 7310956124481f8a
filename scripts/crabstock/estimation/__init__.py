"""The likelihood, the best fit and the posterior."""
