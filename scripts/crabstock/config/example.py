"""Settings."""

from pydantic import BaseModel


class Example(BaseModel, extra="allow"):
    pass
