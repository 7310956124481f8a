"""Figures go into the laid-out report as PDF pages. WeasyPrint draws an SVG many times slower."""

from collections.abc import Sequence
from io import BytesIO
from pathlib import Path
from typing import Any

from pypdf import PdfReader, PdfWriter
from pypdf.generic import DictionaryObject, NameObject

SLOT = "figure-file:"
"""The start of the id of an empty box that a figure fills. The figure's URL follows."""

POINTS_PER_PIXEL = 0.75


def height_over_width(figure: Path) -> float:
    box = PdfReader(figure).pages[0].mediabox
    return float(box.height / box.width)


def stamp_figures(pdf: bytes, slots: Sequence[tuple[int, Any, bytes]]) -> bytes:
    """The PDF with each slot filled. A slot is a page index, a box in CSS pixels and a figure."""
    writer = PdfWriter(clone_from=BytesIO(pdf))
    for number, (index, box, content) in enumerate(slots):
        page: Any = writer.pages[index]
        figure = PdfReader(BytesIO(content)).pages[0]
        name = NameObject(f"/Figure{number}")
        forms = page["/Resources"].setdefault(NameObject("/XObject"), DictionaryObject())
        forms.get_object()[name] = _as_form(figure, writer)
        left, _, right, bottom = (pixels * POINTS_PER_PIXEL for pixels in box)
        scale, y = (right - left) / figure.mediabox.width, page.mediabox.height - bottom
        drawing = f"q {scale:.5f} 0 0 {scale:.5f} {left:.3f} {y:.3f} cm {name} Do Q"
        contents = page["/Contents"]
        contents.set_data(b"q\n" + contents.get_data() + b"\nQ\n" + drawing.encode())
    stamped = BytesIO()
    writer.write(stamped)
    return stamped.getvalue()


def _as_form(figure: Any, writer: PdfWriter) -> Any:
    """A page as a form XObject. Merging pages instead would parse and rewrite all their drawing."""
    form = figure["/Contents"].clone(writer)
    form[NameObject("/Subtype")] = NameObject("/Form")
    form[NameObject("/BBox")] = figure.mediabox
    form[NameObject("/Resources")] = figure["/Resources"].clone(writer).indirect_reference
    return form.indirect_reference
