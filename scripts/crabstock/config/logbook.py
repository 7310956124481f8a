"""Settings."""

from pydantic import BaseModel


class Logbook(BaseModel, extra="allow"):
    pass


class Targeting(BaseModel, extra="allow"):
    pass


class PotOffset(BaseModel, extra="allow"):
    pass


class CatchRates(BaseModel, extra="allow"):
    pass
