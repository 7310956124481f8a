"""A config cannot quietly put a file from elsewhere into a report or an archive."""

from pathlib import Path
from zipfile import ZipFile

import docx
import pytest
from PIL import Image

from crabstock.config.authors_files import (
    authors_file_problems,
    outside_files,
    word_template_problems,
)
from crabstock.config.load import load_config


@pytest.fixture(autouse=True)
def project(tmp_path, monkeypatch):
    (tmp_path / "project").mkdir()
    monkeypatch.chdir(tmp_path / "project")
    monkeypatch.setenv("HOME", str(tmp_path))
    for name in ("../notes.txt", "../key", "notes", "fake.png", "fake.svg", "fake.docx"):
        Path(name).write_text("text")
    Path("link.md").symlink_to("../notes.txt")
    Path("key.md").symlink_to("../key")
    Path("loop.md").symlink_to("loop.md")
    Image.new("RGB", (2, 2)).save("../logo.png")
    Image.new("RGB", (2, 2)).save("logo.jpg")
    docx.Document().save("../agency.docx")
    ZipFile("empty.docx", "w").close()


def naming(key, name, data_dir="."):
    return load_config([], {"report": {key: name}, "data_dir": data_dir})


@pytest.mark.parametrize(
    ("key", "name", "data_dir", "is_outside"),
    [
        ("discussion", "../notes.txt", ".", True),
        ("discussion", "~/notes.txt", ".", True),
        ("discussion", "link.md", ".", True),
        ("introduction", "notes.txt", "..", True),
        ("logo", "../logo.png", ".", True),
        ("word_template", "../agency.docx", ".", True),
        ("discussion", "project/notes", "..", False),
        ("discussion", "bundled:samples/harvest.csv", ".", False),
        ("logo", "logo.jpg", ".", False),
    ],
)
def test_a_file_from_outside_is_announced_as_typed(tmp_path, key, name, data_dir, is_outside):
    config = naming(key, name, data_dir)
    assert authors_file_problems(config) == word_template_problems(config) == []
    told = outside_files(config)
    assert [s.partition(",")[0] for s in told] == [f"report.{key} names {name}"] * is_outside
    assert str(tmp_path) not in "".join(told)


@pytest.mark.parametrize(
    ("key", "name", "message"),
    [
        ("discussion", "../key", "not .md or .txt"),
        ("discussion", "key.md", "not .md or .txt"),
        ("discussion", "bundled:../LICENSE", "not .md or .txt"),
        ("discussion", "logo.jpg", "not UTF-8"),
        ("introduction", "loop.md", "no such file"),
        ("introduction", "~no-such-user/a.md", "no such file"),
        ("logo", "..", "no such file"),
        ("logo", "fake.png", "not a PNG"),
        ("logo", "fake.svg", "not a PNG"),
        ("word_template", "gone.docx", "no such file"),
        ("word_template", "fake.docx", "not a Word file"),
        ("word_template", "empty.docx", "not a Word file"),
    ],
)
def test_a_file_of_another_kind_is_refused(key, name, message):
    config = naming(key, name)
    always, for_word = authors_file_problems(config), word_template_problems(config)
    (problem,) = always + for_word
    assert f"report.{key} names {name}, " in problem and message in problem
    assert bool(for_word) == (key == "word_template")
