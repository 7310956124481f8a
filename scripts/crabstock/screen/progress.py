"""One progress bar on a terminal, and a plain line at each tenth of the jobs elsewhere."""

import time
from threading import Event, Thread
from typing import Any, TextIO

from tqdm import tqdm

BAR = "{n}/{total} jobs |{bar:20}| {elapsed} {desc}"


class Progress:
    def __init__(self, total: int, stream: TextIO) -> None:
        self._total, self._stream, self._started = total, stream, time.monotonic()
        self._tenths = -1
        self._closed = Event()
        self._bar: Any = None
        if stream.isatty():
            self._bar = tqdm(
                total=total, file=stream, bar_format=BAR, leave=False, dynamic_ncols=True
            )
            Thread(target=self._tick, daemon=True).start()

    def show(self, done: int, doing: str) -> None:
        if self._bar is not None:
            self._bar.n = done
            self._bar.set_description_str(doing)
        elif doing and (tenths := 10 * done // self._total) > self._tenths:
            self._tenths = tenths
            elapsed = tqdm.format_interval(time.monotonic() - self._started)
            self.write(f"{elapsed} {done} of {self._total} jobs done. Now: {doing}")

    def write(self, line: str) -> None:
        tqdm.write(line, file=self._stream)
        self._stream.flush()

    def close(self) -> None:
        self._closed.set()
        if self._bar is not None:
            self._bar.close()

    def _tick(self) -> None:
        while not self._closed.wait(1):
            self._bar.refresh()
