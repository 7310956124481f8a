"""What the report says beyond the results."""

from pydantic import Field

from crabstock.config.base import Name, Section, Year

USUAL_BOAT_SHARE = 0.85
TEXTS = ("introduction", "discussion")
FILES = (*TEXTS, "logo", "word_template")
"""The keys that name a file."""


class ManagementEvent(Section):
    """A change in how the fishery is managed."""

    year: Year
    """The calendar year."""
    event: Name
    """What changed."""


class Privacy(Section):
    """The keys of `report` that say what is confidential."""

    min_boats: int = Field(5, ge=1, le=1000)
    """Logbook figures that rest on fewer boats than this are hidden, though
    [some can be recovered](report.md#what-can-be-recovered)."""
    max_boat_share: float | None = Field(None, ge=0.5, le=1)
    """So are those in which one boat has more than this share of the catch. The default is 0.85,
    or no such rule if `min_boats` is 1. A value of 1 turns the rule off."""

    @property
    def boat_share(self) -> float:
        return self.max_boat_share or (USUAL_BOAT_SHARE if self.min_boats > 1 else 1.0)


class Report(Privacy):
    """The report's cover, the authors' own text, and confidentiality."""

    title: Name | None = None
    """The title. The default is made from the stock's name."""
    authors: list[Name] = []
    """The authors, in the order of the cover."""
    organisation: Name | None = None
    """The body that publishes the report."""
    credit: Name | None = None
    """An acknowledgement of the data's owners, printed on the cover."""
    logo: Name | None = None
    """A PNG, JPEG or SVG file for the cover. A relative path starts from `data_dir`."""
    word_template: Name | None = None
    """A .docx or .dotx file, from which the Word report takes the styles, and the last section's
    page and headers. A relative path starts from `data_dir`."""
    introduction: Name | None = None
    """A Markdown file that follows the summary. A relative path starts from `data_dir`."""
    discussion: Name | None = None
    """A Markdown file that closes the main text. A relative path starts from `data_dir`."""
    management_history: list[ManagementEvent] = []
    """Changes in management, which the report tabulates."""
    notes: list[Name] = []
    """Statements on where the model came from and what it leaves out, which the report lists."""
