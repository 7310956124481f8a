"""A stock simulated crab by crab, with no size classes and no code from crabstock.

It reads a config's values, and the true value of each parameter that the config names. It covers
stocks with no areas, periods or terminal moult, whose harvest is the weight kept.
"""
