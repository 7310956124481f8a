import pandas as pd
import pytest

from crabstock.record.changes import changed_files, changed_rows, changed_settings


def test_settings():
    before = {"years": {"first": 1989, "last": 2018}, "pot_offset": {"pots": 50}, "seed": 1}
    after = {"years": {"first": 1989, "last": 2019}, "seed": 1, "buffers": [0.8]}
    assert changed_settings(before, after).to_numpy().tolist() == [
        ["years.last", "2018", "2019"],
        ["pot_offset", "set", "not set"],
        ["buffers", "not set", "[0.8]"],
    ]


def test_files():
    def files(**hashes):
        return [{"source": source, "sha256": digest} for source, digest in hashes.items()]

    found = changed_files(files(a="1", b="2", c="3"), files(b="2", c="4", d="5"))
    assert found == {"a": "removed", "b": "unchanged", "c": "changed", "d": "added"}


def test_rows():
    before = pd.DataFrame({"index": "pots", "year": [1, 2, 3], "month": 1, "value": [5, 8, 7]})
    after = pd.DataFrame(
        {"index": "pots", "year": [2, 3, 4, 5], "month": 1, "value": [10, 7, 1, 1]}
    )
    found = changed_rows("indices", before, after)
    assert (found["added"], found["removed"], found["revised"]) == (2, 1, 1)
    assert found["largest_revision"] == pytest.approx(0.2)
