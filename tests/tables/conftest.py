import pytest

from crabstock.config.data import Source
from crabstock.errors import InputError
from crabstock.tables.read import read_table


@pytest.fixture
def read(tmp_path):
    """Read text or bytes, or a list of them, as the files of a source."""

    def read(contents, layout, **options):
        paths = []
        for number, content in enumerate(contents if isinstance(contents, list) else [contents]):
            paths.append(tmp_path / f"my table {number + 1}.csv")
            paths[-1].write_bytes(content.encode() if isinstance(content, str) else content)
        return read_table(Source(path=[str(path) for path in paths], **options), layout)

    return read


@pytest.fixture
def refusal(read):
    """The message with which a table is refused."""

    def refusal(contents, layout, **options):
        with pytest.raises(InputError) as error:
            read(contents, layout, **options)
        return str(error.value)

    return refusal
