"""What the report says beyond the results."""

from pydantic import Field

from crabstock.config.base import Name, Section, Year


class ManagementEvent(Section):
    """A change in how the fishery is managed."""

    year: Year
    """The calendar year."""
    event: Name
    """What changed."""


class Report(Section):
    """The report's cover, the authors' own text, and confidentiality."""

    title: Name | None = None
    """The title. The default is made from the stock's name."""
    authors: list[Name] = []
    """The authors, in the order of the cover."""
    organisation: Name | None = None
    """The body that publishes the report."""
    credit: Name | None = None
    """An acknowledgement of the data's owners, printed on the cover."""
    introduction: Name | None = None
    """A Markdown file that follows the summary. A relative path starts from `data_dir`."""
    discussion: Name | None = None
    """A Markdown file that closes the main text. A relative path starts from `data_dir`."""
    management_history: list[ManagementEvent] = []
    """Changes in management, which the report tabulates."""
    notes: list[Name] = []
    """Statements on where the model came from and what it leaves out, which the report lists."""
    min_boats: int = Field(5, ge=1, le=1000)
    """Logbook figures that rest on fewer boats than this are hidden."""
