import shutil
from io import BytesIO

import pytest
from matplotlib.figure import Figure

from crabstock.report.document import TEMPLATES, Filler
from crabstock.report.record import read_record
from crabstock.report.section import Section


@pytest.fixture
def section(tmp_path):
    return Section(tmp_path / "survey", {}, is_simulated=False)


@pytest.fixture
def fill(tmp_path, section, queensland, noted):
    """The HTML of a report whose one section has the given template."""
    templates = shutil.copytree(TEMPLATES, tmp_path / "templates")

    def fill(template, config=queensland, is_simulated=False, added=None, **options):
        (templates / "sections" / "survey.html.j2").write_text(template, encoding="utf-8")
        section.save()
        records = {"survey": read_record(section.folder)}
        return Filler(
            records,
            config,
            is_simulated,
            added or {},
            templates=templates,
            findings=noted,
            **options,
        ).report

    return fill


@pytest.fixture
def unsaved_figures(monkeypatch):
    """Figures are plotted but saved blank, since laying them out takes nearly all of the time."""
    blank = BytesIO()
    Figure().savefig(blank, format="pdf")
    monkeypatch.setattr(Figure, "savefig", lambda _, path, **__: path.write_bytes(blank.getvalue()))
