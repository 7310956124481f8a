"""The compiled population dynamics, with their exact reverse-mode gradient.

There are two layers. `program` turns parameters into rows of numbers: views, survival, starting
numbers and recruits. The other modules step the population on those rows, and know no parameter.

Each `reverse_x` follows its `x`. A name ending in `_bar`, or an array of `bar`, holds the
derivative of the objective with respect to the value of the same name. Nothing here allocates.
"""
