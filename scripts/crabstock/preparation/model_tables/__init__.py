"""The model-ready tables, and the check of every input."""
