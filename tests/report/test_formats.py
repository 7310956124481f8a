"""One small report in each form."""

from zipfile import ZipFile

import docx
import pandas as pd
import pytest
from docx.enum.style import WD_STYLE_TYPE
from docx.shared import Mm, Pt
from PIL import Image
from pypdf import PdfReader

from crabstock.errors import InputError
from crabstock.findings import Finding, Kind
from crabstock.paths import WORKFLOW
from crabstock.report.authors import authors_html
from crabstock.report.document import TEMPLATES
from crabstock.report.formats.pdf import write_first_that_fits, write_pdf
from crabstock.report.formats.web_page import write_web_page
from crabstock.report.formats.word import write_word
from crabstock.report.pictures import LOGO_PT, picture
from documents import W, downloads, html_text, page_of, pdf_text, tags, word_text
from report.made_up_results import Report

TEMPLATE = r"""
<h2 id="survey.tows">Tows</h2>
Loose text by {{ ref("rows") }}.
<p>See {{ ref("lines") }}, {{ ref("sum") }} and {{ ref("tows") }} {{ cite("francis") }}.</p>
{% call figure("lines") %}Lines.{% endcall %}
{% call table("rows", [column("name", "Name"), column("kg", "Mean", "number", 1, group="Weight"),
  column("most", "Most", "number", group="Weight")]) %}Rows.{% endcall %}
{% call equation("sum") %}a + b{% endcall %}
"""
AUTHORS = """\
# Ours

A [relative link](notes/more.html), [](#authors.trap) and [](#survey.lines).

1. First

   - inner
2. Second\x07

![A <trap> & line](figures/trap.png "The trap")

![A circle](figures/round.svg)

| A | B |
|---|--:|
| x | 1 |
"""
SVG = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 90 60"><circle r="20"/></svg>'


@pytest.fixture
def html(section, fill, tmp_path):
    with section.figure("lines") as ax:
        ax.plot([1, 2, 3], [4, 9, 5], label="Fit – first")
        ax.set(xlabel="Time (years)", ylabel="Weight (kg)")
    rows = {"name": ["=1+1", "<b>"], "kg": [1.25, None], "most": 7, "secret": 98765}
    section.table("rows", pd.DataFrame(rows))
    (tmp_path / "figures").mkdir()
    Image.new("RGB", (60, 40), "red").save(tmp_path / "figures/trap.png")
    (tmp_path / "figures/round.svg").write_text(SVG)
    (tmp_path / "ours.md").write_text(AUTHORS)
    added = {
        "introduction": authors_html(tmp_path / "ours.md", {}),
        "logo": picture(tmp_path / "figures/round.svg", "Logo", LOGO_PT),
    }
    return fill(TEMPLATE, is_simulated=True, added=added)


def test_the_pdf_is_tagged_and_names_no_folder(html, tmp_path):
    write_pdf(html, file := tmp_path / "report.pdf", [TEMPLATES])
    reader, elements = PdfReader(file), list(tags(file))
    assert reader.root_object["/Lang"] == "en" and reader.root_object["/MarkInfo"]["/Marked"]
    assert b"pdfuaid:part" in reader.root_object["/Metadata"].get_data()
    assert [e["/Alt"] for e in elements if e["/S"] == "/Figure"] == [
        *("Logo", "A <trap> & line", "A circle"),
        "Weight (kg) by time (years). Fit – first: from 4 at 1 to 5 at 3, with a high of 9 at 2.",
        "a + b",
    ]
    scopes = [e["/A"]["/Scope"] for e in elements if e["/S"] == "/TH"]
    assert scopes == ["/Column"] * 6 + ["/Row"] * 2
    links = [note.get_object() for page in reader.pages for note in page.get("/Annots", [])]
    assert [link["/A"]["/URI"] for link in links if "/A" in link] == ["notes/more.html"]
    page = reader.pages[-1].get_contents().get_data()
    assert page.count(b"/Pagination") == 3  # The mark, the title and the page number
    text = pdf_text(file)
    assert "Fit – first" in text and "Loose text by Table 1." in text
    assert "relative link, Figure 1 and Figure 3." in text and "Figure 1. The trap" in text


def test_the_web_page_needs_no_other_file_and_offers_only_what_it_prints(html, tmp_path):
    write_web_page(html, file := tmp_path / "report.html", TEMPLATES)
    page, source = page_of(file), file.read_text("utf-8")
    assert all(url.startswith("data:image/") for url in page.xpath("//@src"))
    assert not page.xpath("//link | //script") and "url(" not in source
    assert str(tmp_path) not in source and str(WORKFLOW) not in source
    assert page.xpath("//figure[@id='survey.lines']/img/@src")[0].startswith("data:image/svg")
    anchors = {url[1:] for url in page.xpath("//a/@href") if url.startswith("#")}
    assert {"survey.tows", "reference.francis"} <= anchors <= set(page.xpath("//@id"))
    assert downloads(page) == {
        "survey_rows.csv": [
            ["Name", "Weight: Mean", "Weight: Most"],
            ["'=1+1", "1.25", "7"],
            ["<b>", "", "7"],
        ]
    }
    assert "=1+1 1.2 7 <b> – 7" in html_text(file)


def test_word_has_real_headings_tables_captions_and_references(html, tmp_path):
    write_word(html, file := tmp_path / "report.docx", TEMPLATES)
    document = docx.Document(file)
    styled = [(p.style.name, p.text) for p in document.paragraphs]
    assert {("Heading 1", "Data"), ("Heading 2", "Tows"), ("List Number", "First")} <= set(styled)
    assert ("Caption", "Figure 3. Lines.") in styled and ("List Bullet", "inner") in styled
    fields = [field.text.split() for field in document.element.iter(f"{W}instrText")]
    assert [field[1] for field in fields if field[0] == "SEQ"] == [
        *["Figure"] * 3,
        *("Table", "Equation"),
    ]
    marks = {
        mark.get(f"{W}name"): "".join(mark.getparent().xpath(".//w:t/text()"))
        for mark in document.element.iter(f"{W}bookmarkStart")
    }
    targets = [marks[field[1]] for field in fields if field[0] == "REF"]
    assert targets == [
        *("Figure 1. The trap", "Figure 3. Lines.", "Table 1. Rows."),
        *("Figure 3. Lines.", "(1)", "Tows"),
    ]
    assert set(document.element.xpath("//w:hyperlink/@w:anchor")) <= set(marks)
    table = document.tables[-1]
    assert [cell.text for cell in table.rows[0].cells] == ["Name", "Weight", "Weight"]
    assert [len(row._tr.xpath(".//w:tblHeader")) for row in table.rows] == [1, 1, 0, 0]
    assert "See Figure 3, Equation 1 and Section 2.1 (Francis 2011)." in word_text(file)
    assert "SIMULATED" in document.sections[0].header.paragraphs[0].text


@pytest.mark.parametrize("suffix", [".docx", ".dotx"])
def test_word_takes_the_agencys_styles_page_and_header(html, tmp_path, suffix):
    agency = docx.Document()
    agency.styles["Heading 1"].font.size = Pt(33)
    agency.styles["Heading 1"].element.styleId = "berschrift1"
    agency.styles["Caption"].delete()
    agency.styles.add_style("Report Table", WD_STYLE_TYPE.TABLE).font.name = "Agency Sans"
    agency.sections[0].left_margin = Mm(60)
    agency.sections[0].header.paragraphs[0].text = "Department of Crabs"
    agency.add_section()  # Its header is linked to the one before.
    agency.add_paragraph("Type here")
    agency.save(tmp_path / "saved.docx")
    with ZipFile(tmp_path / "saved.docx") as old, ZipFile(tmp_path / f"a{suffix}", "w") as new:
        kind = b"template.main" if suffix == ".dotx" else b"document.main"
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b"document.main", kind))

    write_word(html, file := tmp_path / "report.docx", TEMPLATES, tmp_path / f"a{suffix}")
    document = docx.Document(file)
    styles, page = {p.text: p.style for p in document.paragraphs}, document.sections[0]
    assert styles["Data"].font.size == Pt(33) and styles["Table 1. Rows."].name == "Caption"
    assert document.tables[0].style.font.name == "Agency Sans"
    assert [p.text[:9] for p in page.header.paragraphs] == ["SIMULATED", "Departmen"]
    room = page.page_width - page.left_margin - page.right_margin
    assert max(shape.width for shape in document.inline_shapes) == pytest.approx(room, rel=1e-3)
    assert "Type here" not in styles


def test_a_template_that_is_not_word_is_refused(html, tmp_path):
    (tmp_path / "a.docx").write_text("text")
    with pytest.raises(InputError, match=r"report\.word_template.*cannot be read"):
        write_word(html, tmp_path / "report.docx", TEMPLATES, tmp_path / "a.docx")
    assert not (tmp_path / "report.docx").exists()


@pytest.mark.usefixtures("unsaved_figures")
def test_the_brief_keeps_to_two_pages_however_many_checks_fail(tmp_path):
    report = Report(tmp_path).draw("summary", "projections")
    report.findings = [Finding(kind, f"The {kind} failed {'and so on ' * 9}.") for kind in Kind]
    write_first_that_fits(report.filler.briefs(), file := tmp_path / "brief.pdf", [TEMPLATES], 2)
    assert len(PdfReader(file).pages) == 2
    text = pdf_text(file)
    assert f"{len(Kind)} checks on this work failed" in text
    assert "fishing must kill no more than" in text and "Do not set a harvest" in text
