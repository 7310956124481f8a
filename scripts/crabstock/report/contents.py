"""All that a document is filled from."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from markupsafe import Markup

from crabstock.config.report import TEXTS
from crabstock.config.schema import Config
from crabstock.errors import InputError
from crabstock.findings import Finding
from crabstock.report.authors import authors_html
from crabstock.report.document import Filler
from crabstock.report.pictures import LOGO_PT, picture
from crabstock.report.record import read_record
from crabstock.tables.write import read_json


def filler_of(
    config: Config,
    files: Mapping[str, Any],
    declared: Iterable[str],
    is_simulated: bool,
    findings: Iterable[Finding],
) -> Filler:
    """From a job's input files, and the names of all the run's sections."""
    results = read_json(files["summary"]) if "summary" in files else {}
    added: dict[str, Markup] = {
        part: authors_html(Path(files[part]), results) for part in TEXTS if part in files
    }
    if "logo" in files:
        alt = f"Logo of {config.report.organisation}" if config.report.organisation else "Logo"
        try:
            added["logo"] = picture(Path(files["logo"]), alt, LOGO_PT)
        except InputError as error:
            raise InputError(f"Config: report.logo: {error}") from None
    records = {Path(folder).name: read_record(Path(folder)) for folder in files["sections"]}
    left_out = set(declared) - set(records)
    return Filler(records, config, is_simulated, added, left_out, findings=findings)
