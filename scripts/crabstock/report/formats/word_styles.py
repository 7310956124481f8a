"""A Word file to fill: the agency's template or a blank, with the styles that the report uses."""

from io import BytesIO
from pathlib import Path
from typing import Any
from zipfile import BadZipFile, ZipFile

import docx
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.oxml import parse_xml
from docx.oxml.ns import qn
from docx.parts.numbering import NumberingPart
from docx.shared import Mm

from crabstock.errors import InputError
from crabstock.report.formats.tree import Element
from crabstock.report.formats.word_xml import field, run, w

TEMPLATE_TYPE = b"application/vnd.openxmlformats-officedocument.wordprocessingml.template.main+xml"
OF_THE_OLD_TEXT = (RELATIONSHIP_TYPE.IMAGE, RELATIONSHIP_TYPE.HYPERLINK, RELATIONSHIP_TYPE.COMMENTS)
LIST_INDENT = 360
"""In twentieths of a point."""


def emptied_document(template: Path | None) -> Any:
    """A template keeps its page, headers and footers, and loses its text."""
    document = _opened(template) if template else docx.Document()
    _keep_linked_margins(document)
    document.element.body.clear_content()
    for key, link in list(document.part.rels.items()):
        if link.reltype in OF_THE_OLD_TEXT:
            del document.part.rels[key]
    if template is None:
        page = document.sections[0]
        page.page_width, page.page_height = Mm(210), Mm(297)
        page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Mm(20)
        page.footer.paragraphs[0]._p.extend(field("PAGE", run("1")))
        for setting in document.settings.element.iter(qn("w:compatSetting")):
            if setting.get(qn("w:name")) == "compatibilityMode":
                setting.set(qn("w:val"), "15")
    return document


def _keep_linked_margins(document: Any) -> None:
    """Only the last section is kept. A header or footer that it lacks is that of the one before."""
    sections = [section._sectPr for section in document.sections]
    for section in sections[-2::-1]:
        last = sections[-1]
        own = {(link.tag, link.get(qn("w:type"))) for link in last}
        for link in section.xpath("w:headerReference | w:footerReference"):
            if (link.tag, link.get(qn("w:type"))) not in own:
                last.insert(0, link)


def _opened(template: Path) -> Any:
    """python-docx opens only documents, and a .dotx differs from one in its declared type alone."""
    copy = BytesIO()
    try:
        with ZipFile(template) as source, ZipFile(copy, "w") as target:
            for name in source.namelist():
                content = source.read(name)
                if name == "[Content_Types].xml":
                    content = content.replace(
                        TEMPLATE_TYPE, CONTENT_TYPE.WML_DOCUMENT_MAIN.encode()
                    )
                target.writestr(name, content)
        return docx.Document(copy)
    except (BadZipFile, KeyError, ValueError, SyntaxError):
        raise InputError(
            f"Config: report.word_template names {template}, which cannot be read as a Word file. "
            "Save it from Word as .docx or .dotx, with no macros."
        ) from None


def style_ids(document: Any, ours: Path, has_template: bool) -> dict[str, str]:
    """By the ids in word_styles.xml. A template's style of the same name takes the place of
    ours."""
    styles, defined = document.styles.element, parse_xml(ours.read_bytes())
    if not has_template:
        styles[:] = [defined.find(qn("w:docDefaults"))]
    theirs = {_name(style): style.styleId for style in styles.findall(qn("w:style"))}
    ids = {}
    for style in defined.findall(qn("w:style")):
        own = style.styleId
        ids[own] = theirs.get(_name(style), own + "Report" * (own in theirs.values()))
        if _name(style) not in theirs:
            style.styleId = ids[own]
            for link in style.xpath("w:basedOn | w:next"):
                link.set(qn("w:val"), ids[link.get(qn("w:val"))])
            styles.append(style)
    return ids


def _name(style: Element) -> str:
    return str(style.name_val).casefold()


class Lists:
    """Word's automatic numbers, for headings and lists."""

    def __init__(self, document: Any) -> None:
        try:
            part = document.part.part_related_by(RELATIONSHIP_TYPE.NUMBERING)
        except KeyError:
            name, kind = PackURI("/word/numbering.xml"), CONTENT_TYPE.WML_NUMBERING
            part = NumberingPart(name, kind, w("numbering"), document.part.package)
            document.part.relate_to(part, RELATIONSHIP_TYPE.NUMBERING)
        self._numbering = part.element

    def new(self, *levels: tuple[str, str], is_indented: bool = False, start: int = 1) -> int:
        """Each level is a form and a pattern, such as "decimal" and "%1.%2"."""
        taken = self._numbering.xpath("w:abstractNum/@w:abstractNumId")
        number = max(map(int, taken), default=0) + 1
        definition = w("abstractNum", w("multiLevelType", val="multilevel"), abstractNumId=number)
        for depth, (form, pattern) in enumerate(levels):
            indent = w("ind", left=LIST_INDENT * (depth + 1), hanging=LIST_INDENT)
            parts = [w("start", val=start), w("numFmt", val=form)]
            parts += [w("suff", val="tab" if is_indented else "space"), w("lvlText", val=pattern)]
            definition.append(
                w("lvl", *parts, w("pPr", indent) if is_indented else None, ilvl=depth)
            )
        self._numbering.insert(
            len(self._numbering.xpath("w:numPicBullet | w:abstractNum")), definition
        )
        return int(self._numbering.add_num(number).numId)
