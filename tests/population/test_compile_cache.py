"""Damaged machine code is compiled again, and never loaded."""

import os
import subprocess
import sys

import pytest

from crabstock.cache import only_intact
from crabstock.errors import InputError
from crabstock.paths import SCRIPTS

TINY_KERNEL = """
from crabstock.population.kernel.compiled import bound, entry

@entry
def inner(x):
    return x + 1

@entry
def outer(x):
    return 2 * inner(x)

print(bound(outer, (20,))(), "compiled" if outer.stats.cache_misses else "loaded")
"""


def test_processes_that_start_together_replace_damaged_code(tmp_path):
    (script := tmp_path / "tiny.py").write_text(TINY_KERNEL)
    settings = os.environ | {"CRABSTOCK_CACHE_DIR": str(tmp_path), "PYTHONPATH": str(SCRIPTS)}

    def start():
        return subprocess.Popen([sys.executable, script], env=settings, stdout=subprocess.PIPE)

    assert start().communicate()[0].split() == [b"42", b"compiled"]
    inner, inner_index, outer, _ = sorted(tmp_path.rglob("*.nb[ic]"))
    inner.write_bytes(inner.read_bytes()[:100])
    inner_index.write_bytes(b"")
    assert b"\x7fELF" in outer.read_bytes() or sys.platform != "linux"
    outer.write_bytes(outer.read_bytes().replace(b"\x7fELF", b"\0ELF"))
    assert [each.communicate()[0][:2] for each in (start(), start())] == [b"42", b"42"]
    assert start().communicate()[0].split() == [b"42", b"loaded"]


def test_a_file_that_cannot_be_replaced_names_the_folder(tmp_path):
    (tmp_path / "a.nbc").mkdir()
    with pytest.raises(InputError, match="Delete that folder") as error, only_intact(tmp_path, "*"):
        pass
    assert str(tmp_path) in str(error.value)
