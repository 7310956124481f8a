"""Figures go into the laid-out report as PDF pages. WeasyPrint draws an SVG many times slower."""

from collections.abc import Sequence
from io import BytesIO
from pathlib import Path
from typing import Any

from pypdf import PdfReader, PdfWriter, Transformation

SLOT = "figure-file:"
"""The start of the id of an empty box that a figure fills. The figure's URL follows."""

POINTS_PER_PIXEL = 0.75


def height_over_width(figure: Path) -> float:
    box = PdfReader(figure).pages[0].mediabox
    return float(box.height / box.width)


def stamp_figures(pdf: bytes, slots: Sequence[tuple[int, Any, bytes]]) -> bytes:
    """The PDF with each slot filled. A slot is a page index, a box in CSS pixels and a figure."""
    writer = PdfWriter(clone_from=BytesIO(pdf))
    for index, box, content in slots:
        page, figure = writer.pages[index], PdfReader(BytesIO(content)).pages[0]
        left, _, right, bottom = (pixels * POINTS_PER_PIXEL for pixels in box)
        placing = Transformation().scale((right - left) / figure.mediabox.width)
        page.merge_transformed_page(figure, placing.translate(left, page.mediabox.height - bottom))
    for index in sorted({index for index, _, _ in slots}):
        writer.pages[index].compress_content_streams()
    writer.compress_identical_objects()
    stamped = BytesIO()
    writer.write(stamped)
    return stamped.getvalue()
