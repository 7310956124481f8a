"""Imports run one way, and the docs follow the code."""

import os
import re
import subprocess
import sys

from crabstock.paths import LIBRARY, WORKFLOW
from crabstock.workflow.code_hash import IMPORT

LAYERS = [
    *("config", "tables", "population", "preparation", "gmacs", "companions", "estimation"),
    *("example", "advice", "diagnostics", "record", "report", "workflow"),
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
    settings = {"CRABSTOCK_DESCRIBE_CONFIG": "1", "PYTHONPATH": str(LIBRARY.parent)}
    command = [sys.executable, WORKFLOW / "docs/write_config_reference.py"]
    page = (WORKFLOW / "docs/config.md").read_text(encoding="utf-8")
    assert page == subprocess.check_output(command, env=os.environ | settings).decode(), (
        "run `make docs`"
    )
    assert "|  |\n" not in page, "every key needs a docstring"


def test_links_in_the_docs_lead_somewhere():
    for page in [
        WORKFLOW / "README.md",
        *WORKFLOW.glob("docs/*.md"),
        *WORKFLOW.glob("data/*/*.md"),
    ]:
        for target in re.findall(r"\]\((?!http|#)([^)#]+)", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), f"{page.name} links to {target}"
