"""Opening a text file, whatever its compression, encoding and line endings."""

import codecs
import gzip
import io
from collections.abc import Iterator
from pathlib import Path
from typing import Any, TextIO

from crabstock.errors import InputError
from crabstock.findings import Kind, warn
from crabstock.tables.cells import refuse_if_too_long
from crabstock.tables.problems import file_name

CHUNK_BYTES = 1 << 22
# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}


def open_text(file: str, declared: str | None, key: str) -> TextIO:
    """The file's text, with every line ending as \\n. All of it is known to decode."""
    encoding = _marked_encoding(file) or declared
    bad_line = _first_bad_line(file, encoding or "utf-8")
    # Valid UTF-8 beside invalid bytes means a mixture, which no one encoding reads rightly.
    if bad_line and encoding is None and not _has_utf8_letters(file):
        encoding = "cp1252"
        warn(
            Kind.ENCODING,
            f"{file_name(file)}, line {bad_line} is not UTF-8, so the file is read as "
            f"Windows-1252. If it is in another encoding, set {key}.encoding.",
            key.removeprefix("data."),
        )
        bad_line = _first_bad_line(file, encoding)
    if bad_line:
        raise InputError(
            f"{file}, line {bad_line}: this is not {encoding or 'utf-8'} text. Save the table as "
            f"CSV in UTF-8, or name its encoding in {key}.encoding."
        )
    return io.TextIOWrapper(_open_bytes(file), encoding=encoding or "utf-8")


def _open_bytes(file: str) -> Any:
    with Path(file).open("rb") as stream:
        zipped = stream.read(2) == b"\x1f\x8b"
    return gzip.open(file) if zipped else Path(file).open("rb")


def _chunks(file: str) -> Iterator[bytes]:
    with _open_bytes(file) as stream:
        while chunk := stream.read(CHUNK_BYTES):
            yield chunk


def _marked_encoding(file: str) -> str | None:
    with _open_bytes(file) as stream:
        start = stream.read(400)
    for mark, encoding in BYTE_ORDER_MARKS.items():
        if start.startswith(mark):
            return encoding
    for offset, encoding in enumerate(("utf-16-be", "utf-16-le")):
        if start[offset::2].count(0) > len(start) / 4:
            return encoding
    return None


def _first_bad_line(file: str, encoding: str) -> int | None:
    """The first line that does not decode. Oversized files are refused on the way."""
    decoder = codecs.getincrementaldecoder(encoding)()
    lines = 0
    try:
        for chunk in _chunks(file):
            text = decoder.decode(chunk)
            if "\0" in text:
                line = lines + _line_ends(text[: text.index("\0")]) + 1
                raise InputError(
                    f"{file}, line {line} has a NUL character, so the file is damaged or is not "
                    "text. Export the table again, as CSV in UTF-8."
                )
            ends = _line_ends(text)
            if not ends and len(chunk) == CHUNK_BYTES:
                raise InputError(
                    f"{file}, line {lines + 1} is over {CHUNK_BYTES >> 20} MB long. Save the "
                    "table as CSV, with one row to a line."
                )
            lines += ends
            refuse_if_too_long(file, lines - 1)
        decoder.decode(b"", final=True)
    except UnicodeDecodeError as error:
        return lines + _line_ends(error.object[: error.start].decode("latin-1")) + 1
    except UnicodeError:
        return lines + 1
    return None


def _line_ends(text: str) -> int:
    return text.count("\n") or text.count("\r")


def _has_utf8_letters(file: str) -> bool:
    return any(not chunk.decode("utf-8", "ignore").isascii() for chunk in _chunks(file))
