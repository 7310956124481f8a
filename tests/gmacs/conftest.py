import pytest

from gmacs_folders import write_run


@pytest.fixture
def folder(tmp_path):
    return write_run(tmp_path / "run")


@pytest.fixture
def inputs(folder):
    (folder / "Gmacsall.out").unlink()
    return folder
