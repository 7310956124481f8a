"""What the simulator reads of the config."""

from crabstock.config.example import Example
from crabstock.config.settings import Seeded


class ExampleSettings(Seeded):
    example: Example
