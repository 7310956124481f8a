"""From HTML to a PDF, reading nothing but the report's own files."""

import logging
import mimetypes
from base64 import b64decode
from collections.abc import Sequence
from logging.handlers import BufferingHandler
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit
from urllib.request import url2pathname

from crabstock.errors import InputError
from crabstock.report.pango import require_pango
from crabstock.report.stamp import SLOT, stamp_figures


def write_pdf(html: str, path: Path, folders: Sequence[Path]) -> None:
    """Write the PDF, or none at all. Relative links start from the first of the folders."""
    path.unlink(missing_ok=True)
    require_pango()
    from weasyprint import HTML
    from weasyprint.text.fonts import FontConfiguration
    from weasyprint.urls import URLFetcher, URLFetcherResponse

    refused: list[str] = []

    class OwnFiles(URLFetcher):
        def fetch(self, url: str, headers: Any = None) -> URLFetcherResponse:
            try:
                body, kind = read_own_file(url, folders)
            except (OSError, ValueError) as error:
                refused.append(str(error))
                raise
            return URLFetcherResponse(url, body, {"Content-Type": kind})

    # WeasyPrint only logs a missing image or a broken link, and carries on.
    errors = BufferingHandler(capacity=1_000_000)
    errors.setLevel(logging.ERROR)
    logging.getLogger("weasyprint").addHandler(errors)
    try:
        source = HTML(
            string=html, base_url=f"{folders[0].resolve().as_uri()}/", url_fetcher=OwnFiles()
        )
        document = source.render(font_config=FontConfiguration())
        slots = _take_slots(document, folders)
        pdf = document.write_pdf()
    finally:
        logging.getLogger("weasyprint").removeHandler(errors)
    if problems := refused or [record.getMessage()[:300] for record in errors.buffer]:
        raise InputError(*(f"The report cannot be laid out. {p}" for p in dict.fromkeys(problems)))
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_suffix(".partial")
    partial.write_bytes(stamp_figures(pdf, slots))
    partial.replace(path)


def _take_slots(document: Any, folders: Sequence[Path]) -> list[tuple[int, Any, bytes]]:
    """The figures' boxes. Their ids are taken out of the pages, since they name local paths."""
    return [
        (index, page.anchors.pop(name), read_own_file(name.removeprefix(SLOT), folders)[0])
        for index, page in enumerate(document.pages)
        for name in list(page.anchors)
        if name.startswith(SLOT)
    ]


def read_own_file(url: str, folders: Sequence[Path]) -> tuple[bytes, str]:
    """The content and media type of embedded data, or of a file inside one of the folders."""
    if url.startswith("data:"):
        header, _, content = url.removeprefix("data:").partition(",")
        return b64decode(content), header.partition(";")[0]
    parts = urlsplit(url)
    if parts.scheme == "file" and not parts.netloc:
        file = Path(url2pathname(parts.path)).resolve()
        if any(file.is_relative_to(folder.resolve()) for folder in folders):
            return file.read_bytes(), mimetypes.guess_type(file)[0] or "application/octet-stream"
    raise PermissionError(f"{url} is not one of the report's own files. Remove the link to it.")
