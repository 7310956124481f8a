"""Settings."""

from pydantic import BaseModel


class Report(BaseModel, extra="allow"):
    pass
