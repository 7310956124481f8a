import re
import shutil

import pandas as pd
import pytest
from pypdf import PdfReader

from crabstock.config.load import load_config
from crabstock.errors import InputError
from crabstock.findings import Kind, warn
from crabstock.report import pango
from crabstock.report.document import TEMPLATES, Filler
from crabstock.report.equations import typeset
from crabstock.report.figures import band
from crabstock.report.formats.layout import read_own_file
from crabstock.report.formats.pdf import write_pdf
from crabstock.report.record import Record
from crabstock.report.section import Section

AWKWARD = ["<b>bold</b>", "$x$", "=1+1", "_first", "{{ 7 * 7 }}", "R&D"]
TABLE = '{% call table("rows", [column("name", "Name"), column("kg", "kg", "number", 1)]) %}Rows{% endcall %}'  # noqa: E501


def draw_lines(section, name="lines", labels=("one",)):
    with section.figure(name) as ax:
        for label in labels:
            band(ax, [0, 1], [1, 2], [0, 1], [2, 3], label)
        ax.set(xlabel="Time (years)", ylabel="Weight (kg)")


def test_a_pdf_keeps_awkward_names_as_text_and_marks_every_page(section, fill, tmp_path):
    draw_lines(section, labels=[f"{name} drawn" for name in AWKWARD])
    section.table("rows", pd.DataFrame({"name": [f"{n} listed" for n in AWKWARD], "kg": 1.0}))
    warn(Kind.GROWTH_FIT, "<i>Something</i> failed.")
    config = load_config([], {"stock": {"name": "<u>Crab</u>"}})
    template = '<h2>Tows</h2>{% call figure("lines") %}Lines{% endcall %}' + TABLE
    html = fill(template, config, is_simulated=True)
    write_pdf(html, tmp_path / "report.pdf", [TEMPLATES, section.folder])

    reader = PdfReader(tmp_path / "report.pdf")
    pages = [" ".join(page.extract_text().split()) for page in reader.pages]
    text = " ".join(pages)
    for name in AWKWARD:
        assert f"{name} drawn" in text
        assert f"{name} listed" in text
    assert "<u>Crab</u>" in pages[0]
    assert "<i>Something</i> failed." in text
    assert all("SIMULATED DATA" in page for page in pages)
    assert round(float(reader.pages[0].mediabox.width)) == 595
    tows_page = next(n for n, page in enumerate(pages, 1) if "Figure 1." in page)
    assert re.search(rf"Tows[ .]+{tows_page}\b", pages[1])
    assert "1 Data" in [entry.title for entry in reader.outline if not isinstance(entry, list)]
    assert "\n=1+1" not in (section.folder / "rows.csv").read_text()
    assert not [name for name in reader.named_destinations if tmp_path.name in name]


@pytest.mark.parametrize("is_simulated", [True, False])
def test_figure_files_say_whether_they_are_simulated(tmp_path, fill, is_simulated):
    draw_lines(Section(tmp_path, {}, is_simulated))
    assert ("Simulated data" in (tmp_path / "lines.svg").read_text()) == is_simulated
    assert ("SIMULATED" in fill("<p>Text</p>", is_simulated=is_simulated)) == is_simulated


def test_a_figure_is_the_same_file_each_time(section):
    draw_lines(section, "first")
    draw_lines(section, "second")
    assert (section.folder / "first.svg").read_text() == (section.folder / "second.svg").read_text()


def test_dense_layers_are_rasterised(section):
    for name, points in (("sparse", 10), ("dense", 2000)):
        with section.figure(name) as ax:
            ax.scatter(range(points), range(points))
            ax.set(xlabel="x (m)", ylabel="y (m)")
        assert ("<image" in (section.folder / f"{name}.svg").read_text()) == (name == "dense")


def test_a_numeric_axis_needs_a_label(section):
    with pytest.raises(ValueError, match="yaxis of figure bare"), section.figure("bare") as ax:
        ax.set_xlabel("Time (years)")


def test_references_follow_the_order_of_the_page(section, fill):
    draw_lines(section, "a")
    draw_lines(section, "b")
    html = fill(
        '<h2 id="survey.tows">Tows</h2>{{ ref("a") }}{{ ref("tows") }}'
        '{% call figure("b") %}B{% endcall %}{% call figure("a") %}A{% endcall %}'
    )
    assert 'href="#survey.a">Figure\u00a02<' in html
    assert 'href="#survey.tows">Section\u00a01.1<' in html
    assert "Methods" not in html
    assert "Appendix" not in html


@pytest.mark.parametrize(
    ("template", "message"),
    [
        ("\n{{ facts.absent }}", r"survey.html.j2, line 2.*absent"),
        ("{{ facts.missing }}", "needs a value"),
        ("{{ facts.missing | percent }}", "needs a number"),
        ("{{ facts.endless | number }}", "needs a number"),
        ("{{ compare(facts.missing, 1) }}", "needs a number"),
        ('{{ ref("nothing") }}', "survey.nothing, which is not in the report"),
        ('{% call figure("nothing") %}{% endcall %}', "never drawn"),
        (TABLE, "never recorded"),
        ('<h2 id="a">A</h2><h2 id="a">B</h2>', "twice"),
    ],
)
def test_a_gap_in_the_text_fails_the_build(section, fill, template, message):
    section.facts(missing=float("nan"), endless=float("inf"))
    with pytest.raises(InputError, match=message):
        fill(template)


def test_a_missing_cell_prints_as_a_dash(section, fill):
    section.table("rows", pd.DataFrame({"name": ["a", "b"], "kg": [1234.56, None]}))
    assert re.findall(r'<td class="numeric">(.*?)<', fill(TABLE)) == ["1,234.6", "–"]


def test_a_preview_may_refer_to_sections_that_it_leaves_out(fill):
    assert "[cleaning.audit]" in fill('{{ ref("cleaning.audit") }}', left_out=["cleaning"])


def test_a_section_with_no_place_in_the_outline_gets_one(tmp_path, queensland):
    templates = shutil.copytree(TEMPLATES, tmp_path / "templates")
    (templates / "sections/stray.html.j2").write_text("<p>Found.</p>")
    records = {"stray": Record(tmp_path, {}, {})}
    html = Filler(records, queensland, False, {}, templates=templates).report
    assert html.rindex("Further analyses") < html.index("Found.")


def test_equations_are_typeset_and_not_printed_as_source():
    def outline_length(tex):
        return len(typeset(tex))

    assert outline_length(r"\sigma") < outline_length("sigma") / 2
    with pytest.raises(ValueError, match="nonsense"):
        typeset(r"\nonsense")


@pytest.mark.parametrize(
    "body", ['<img src="absent.svg">', '<img src="broken.svg">', '<a href="#absent">link</a>']
)
def test_what_weasyprint_only_logs_leaves_no_pdf(tmp_path, body):
    (tmp_path / "broken.svg").write_text("not an image")
    (tmp_path / "report.pdf").write_text("last year's report")
    with pytest.raises(InputError, match="cannot be laid out"):
        write_pdf(body, tmp_path / "report.pdf", [tmp_path])
    assert not (tmp_path / "report.pdf").exists()


def test_the_renderer_reads_only_its_own_folders(tmp_path):
    own, outside = tmp_path / "own", tmp_path / "own_not.css"
    own.mkdir()
    outside.write_text("p { color: red }")
    (own / "style.css").write_text("p {}")
    (own / "link.css").symlink_to(outside)
    assert read_own_file((own / "style.css").as_uri(), [own]) == (b"p {}", "text/css")
    for link in (outside.as_uri(), "../own_not.css", "link.css"):
        with pytest.raises(InputError, match="not one of the report's own files"):
            write_pdf(f'<link rel="stylesheet" href="{link}">', tmp_path / "report.pdf", [own])


def test_the_renderer_asks_nothing_of_the_network(tmp_path, monkeypatch):
    attempts = []

    def refuse(*arguments, **options):
        attempts.append(arguments)
        raise OSError("mock network")

    for name in ("urllib.request.OpenerDirector.open", "socket.create_connection"):
        monkeypatch.setattr(name, refuse)
    with pytest.raises(InputError, match="not one of the report's own files"):
        write_pdf('<img src="https://mock.invalid/a.png">', tmp_path / "report.pdf", [tmp_path])
    assert not attempts


def test_a_missing_pango_is_explained(monkeypatch, tmp_path):
    monkeypatch.setattr(pango, "FILE_NAMES", ("libnot-pango.so",))
    monkeypatch.setattr(pango, "find_library", lambda name: None)
    with pytest.raises(InputError, match=r"(?s)apt install.*dnf.*brew.*conda"):
        write_pdf("<p>Text</p>", tmp_path / "report.pdf", [tmp_path])
