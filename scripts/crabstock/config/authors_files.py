"""Checks of the files that `report` names. They run at every start, so they stay light.

A config may come from someone else, and what it names goes into a report or an archive that is
passed on. The project's folder is the one in which the run works, wherever `data_dir` points.
"""

import zlib
from collections.abc import Iterator
from pathlib import Path
from zipfile import BadZipFile, ZipFile

from crabstock.config.data import BUNDLED
from crabstock.config.report import FILES, TEXTS
from crabstock.config.schema import Config
from crabstock.config.sources import input_path

PROSE_SUFFIXES = (".md", ".markdown", ".mdown", ".mkd", ".rmd", ".qmd", ".txt", ".text")
PNG_OR_JPEG = (b"\x89PNG", b"\xff\xd8\xff")
WORD_TYPES = (b"wordprocessingml.document.main+xml", b"wordprocessingml.template.main+xml")


def outside_files(config: Config) -> list[str]:
    """A warning for each file from outside the project's folder, by the name that was typed."""
    sentences = []
    for key in FILES:
        name = getattr(config.report, key)
        if name and (file := _found(config, name)) and _is_outside(config, file):
            sentences.append(
                f"report.{key} names {name}, which leads outside the project's folder. Check that "
                "this file is meant to be passed on, or copy it into the folder."
            )
    return sentences


def authors_file_problems(config: Config) -> list[str]:
    """Those of the texts and the logo, which every form of the report needs."""
    return list(_problems(config, *TEXTS, "logo"))


def word_template_problems(config: Config) -> list[str]:
    """Only the Word report and the archive need the template."""
    return list(_problems(config, "word_template"))


def _problems(config: Config, *keys: str) -> Iterator[str]:
    for key in keys:
        if (name := getattr(config.report, key)) is not None:
            try:
                problem = _problem(config, key, name)
            except OSError as error:
                problem = f"which cannot be read ({error.strerror}). Check its permissions."
            if problem:
                yield f"Config: report.{key} names {name}, {problem}"


def _problem(config: Config, key: str, name: str) -> str | None:
    if (file := _found(config, name)) is None:
        return f"and there is no such file. Correct the path, or data_dir (now {config.data_dir})."
    if key == "word_template" and not _is_word(file):
        return "which is not a Word file. Save it from Word as .docx or .dotx, with no macros."
    if key == "logo" and not _is_picture(file, name):
        return "which is not a PNG, a JPEG or an SVG. Save it as one of those."
    # Any text is valid Markdown, so only its name tells prose from a key or a table.
    if key in TEXTS and _is_outside(config, file) and file.suffix.lower() not in PROSE_SUFFIXES:
        return (
            "which leads outside the project's folder, to a file that is not .md or .txt. If the "
            "report is meant to print it, copy it into the folder as a .md file."
        )
    if key in TEXTS and not _is_utf8(file):
        return "which is not UTF-8 text. Save it as Markdown, in UTF-8."
    return None


def _found(config: Config, name: str) -> Path | None:
    """The file itself, past any links."""
    try:
        file = Path(input_path(config, name))
        return file.resolve() if file.is_file() else None
    except (OSError, RuntimeError):  # The second is for the home of an unknown ~user.
        return None


def _is_outside(config: Config, file: Path) -> bool:
    folders = Path(), Path(input_path(config, BUNDLED))
    return not any(file.is_relative_to(folder.resolve()) for folder in folders)


def _is_word(file: Path) -> bool:
    try:
        with ZipFile(file) as package:
            types = package.read("[Content_Types].xml")
    except (BadZipFile, KeyError, RuntimeError, zlib.error):
        return False
    return any(kind in types for kind in WORD_TYPES)


def _is_picture(file: Path, name: str) -> bool:
    content = file.read_bytes()
    if name.lower().endswith(".svg"):
        return b"svg" in content.replace(b"\0", b"")  # It may be in UTF-16.
    return content.startswith(PNG_OR_JPEG)


def _is_utf8(file: Path) -> bool:
    try:
        file.read_text(encoding="utf-8")
    except UnicodeDecodeError:
        return False
    return True
