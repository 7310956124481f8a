"""The authors' Markdown, and the images that it names. Snakemake imports this, so it stays
light."""

import re
from collections.abc import Mapping
from pathlib import Path, PurePosixPath
from urllib.parse import unquote

from markdown_it import MarkdownIt
from markdown_it.token import Token

from crabstock.config.report import FILES, TEXTS

MARKDOWN = MarkdownIt("commonmark", {"html": False}).enable("table")
COMMENT = re.compile(r"<!--.*?-->", re.S)
FOOTNOTE = re.compile(r"(?<!\\)\[\^[\w-]+\]")
SPACED_IMAGE = re.compile(r'(!\[[^\]]*\]\()([^<"()\n]* [^"()\n]*?\.\w+)( +"[^\n]*"|)\)')


def tokens_of(text: str) -> list[Token]:
    """Comments are private. Footnotes are not supported, and would vanish if they were not made
    plain text. An image's name may have spaces."""
    text = COMMENT.sub(lambda comment: "\n" * comment[0].count("\n"), text)
    text = SPACED_IMAGE.sub(r"\1<\2>\3)", FOOTNOTE.sub(r"\\\g<0>", text))
    return MARKDOWN.parse(text)


def images_in(token: Token) -> list[Token]:
    return [child for child in token.children or () if child.type == "image"]


def image_name(image: Token) -> str:
    return unquote(str(image.attrs["src"]))


def image_files(markdown: Path) -> dict[str, str]:
    """Those that exist, by their names in the text. The report's job tells of the others."""
    tokens = tokens_of(markdown.read_text(encoding="utf-8-sig", errors="replace"))
    names = (image_name(image) for token in tokens for image in images_in(token))
    files = {name: markdown.parent / name for name in names if not name.startswith("data:")}
    return {name: str(file) for name, file in files.items() if file.is_file()}


def archived_additions(inputs: Mapping[str, str]) -> tuple[dict[str, str], dict[str, str]]:
    """The archive's name for the file of each key under `report`, and the source of each name."""
    names, files = {}, {}
    for key in (key for key in FILES if key in inputs):
        source = Path(inputs[key])
        images = image_files(source) if key in TEXTS else {}
        folder = f"{key}/" if images else ""
        names[key] = f"{folder}{key}{'.md' if key in TEXTS else source.suffix}"
        files[names[key]] = str(source)
        files |= {PurePosixPath(folder, name).as_posix(): file for name, file in images.items()}
    return names, files
