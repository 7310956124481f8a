"""The monthly length-structured population model."""
