"""Settings."""

from pydantic import BaseModel


class Recreational(BaseModel, extra="allow"):
    pass


class BeamTrawl(BaseModel, extra="allow"):
    pass


class Observers(BaseModel, extra="allow"):
    pass
