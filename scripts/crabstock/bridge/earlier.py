"""An earlier assessment's files, in its results folder or its archive, packed or not."""

from pathlib import Path
from zipfile import BadZipFile, ZipFile

from crabstock.errors import InputError
from crabstock.preparation.model_tables.needs import FITTED_TABLES, OBSERVATIONS

TABLES = (*FITTED_TABLES, "growth_curves")
NEEDED = {
    "provenance": "provenance.json",
    "summary": "summary.json",
    "bands": "advice/trajectory_bands.csv",
    **{table: f"inputs/{table}.csv" for table in OBSERVATIONS},
}
FILES = {table: f"inputs/{table}.csv" for table in TABLES} | NEEDED
FILES |= {"past_limits": "advice/past_limits.csv", "fit": "models/base/fit.json"}


class Earlier:
    def __init__(self, place: str) -> None:
        self._place, self._path = place, Path(place).expanduser()

    def on_disk(self) -> list[Path]:
        """All that `read` may open."""
        return [self._path] if self._path.is_file() else list(filter(None, map(self._find, FILES)))

    def read(self, name: str) -> bytes:
        """Nothing, for a file that it does not have and need not have."""
        content = self._unpack(name) if self._path.is_file() else b""
        content = file.read_bytes() if (file := self._find(name)) else content
        if name in NEEDED and not content:
            raise InputError(
                f"Config: previous_results is {self._place}, which has no {FILES[name]}. Give the "
                "results folder or the archive of a finished assessment."
            )
        return content

    def _find(self, name: str) -> Path | None:
        """An archive has its results under archived/, and its tables beside that."""
        folders = [self._path / "archived", self._path]
        folders += [self._path.parent] if self._path.name == "archived" else []
        return next((file for f in folders if (file := f / FILES[name]).is_file()), None)

    def _unpack(self, name: str) -> bytes:
        try:
            with ZipFile(self._path) as archive:
                entries = {f"archived/{FILES[name]}", FILES[name]} & set(archive.namelist())
                return archive.read(min(entries)) if entries else b""
        except BadZipFile:
            raise InputError(
                f"Config: previous_results is {self._place}, which is neither a folder nor a whole "
                "zip file. Give the results folder or the archive of a finished assessment."
            ) from None
