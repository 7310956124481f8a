"""What the documents and summary.json are made from."""

from functools import cache
from pathlib import Path
from typing import Any

from crabstock.config.authors_files import authors_file_problems, word_template_problems
from crabstock.config.report import FILES, TEXTS
from crabstock.config.schema import Config
from crabstock.config.sources import input_path
from crabstock.errors import InputError
from crabstock.paths import WORKFLOW
from crabstock.workflow.run import GATE, Run


@cache
def templates() -> list[Path]:
    files = (WORKFLOW / "report_templates").rglob("*")
    return sorted(file for file in files if file.suffix in (".j2", ".css", ".ttf", ".yaml", ".xml"))


def summary_inputs(plan: Run) -> dict[str, Any]:
    """The companions' summaries, and for their findings every section but the one that reads
    summary.json."""
    sections = [f"report/{name}" for name in plan.sections if name != "changes"]
    companions = {name: f"companions/{name}/summary.json" for name in plan.config.companions}
    return {"sections": sections, **companions, **GATE}


def authors_files(config: Config, for_word: bool) -> dict[str, Path]:
    """The authors' text, images and logo, and perhaps their Word template."""
    problems = authors_file_problems(config) + (word_template_problems(config) if for_word else [])
    if problems:
        raise InputError(*problems)
    names = {
        part: getattr(config.report, part) for part in FILES if for_word or part != "word_template"
    }
    files = {part: Path(input_path(config, name)) for part, name in names.items() if name}
    for part in [part for part in TEXTS if part in files]:
        from crabstock.report.markdown import image_files  # Most runs need no Markdown parser.

        images = image_files(files[part]).values()
        files |= {f"{part}_image_{number}": Path(file) for number, file in enumerate(images)}
    return files


def document(plan: Run, for_word: bool = False) -> dict[str, Any]:
    """The options of the stage for a form of the report."""

    def reads(variant: Any, sections: str = "") -> dict[str, Any]:
        """A preview names its sections, and has nothing of the authors'."""
        files = {} if sections else authors_files(plan.config, for_word)
        names = sections.split("+") if sections else plan.sections
        folders = [plan.section_named(name).writes["folder"] for name in names]
        quoted = {"summary": "summary.json"} if files.keys() & TEXTS else {}
        return files | quoted | {"sections": folders}

    return {
        "reads": reads,
        "details": lambda variant, **_: {"declared": list(plan.sections)},
        "assets": templates(),
    }
