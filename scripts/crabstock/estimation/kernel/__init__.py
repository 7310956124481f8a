"""The compiled objective, with its exact reverse-mode gradient."""
