"""Imports run one way, and the docs follow the code."""

import re
import runpy

from crabstock.paths import LIBRARY, WORKFLOW
from crabstock.workflow.code_hash import IMPORT

LAYERS = [
    *("config", "tables", "population", "preparation", "companions", "estimation", "example"),
    *("advice", "diagnostics", "record", "report", "workflow"),
]


def test_a_package_imports_only_those_before_it():
    for file in LIBRARY.glob("*/**/*.py"):
        own = file.relative_to(LIBRARY).parts[0]
        used = {
            package.split(".")[1]
            for package, _, _ in IMPORT.findall(file.read_text())
            if "." in package
        }
        assert not used & set(LAYERS[LAYERS.index(own) + 1 :]), file
        assert not re.search(r"^\s*(import|from) snakemake", file.read_text(), re.M), file


def test_the_config_reference_is_current():
    script = runpy.run_path(str(WORKFLOW / "docs/write_config_reference.py"))
    page = script["PAGE"].read_text(encoding="utf-8")
    assert page == script["reference"](), "run `make docs`"
    assert "|  |\n" not in page, "every key needs a docstring"


def test_links_in_the_docs_lead_somewhere():
    for page in [
        WORKFLOW / "README.md",
        *WORKFLOW.glob("docs/*.md"),
        *WORKFLOW.glob("data/*/*.md"),
    ]:
        for target in re.findall(r"\]\((?!http|#)([^)#]+)", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), f"{page.name} links to {target}"
