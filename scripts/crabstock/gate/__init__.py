"""The one way from result files to anything that is published."""
