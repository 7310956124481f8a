"""The compiled population dynamics, with their exact reverse-mode gradient.

Each `reverse_x` follows its `x`. A name ending in `_bar`, or an array of `bar`, holds the
derivative of the objective with respect to the value of the same name. Nothing here allocates.
"""
