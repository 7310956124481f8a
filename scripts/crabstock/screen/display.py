"""What a run shows in place of Snakemake's own log, which stays in its file.

This listens to the events that Snakemake gives its logger plugins. A plugin would have to be
installed, and plain `snakemake` in a checkout should show the same. So it goes on Snakemake's
logger, and mutes the handler for the screen. If that is not found, Snakemake's own log is shown.
"""

import logging
import os
import re
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from crabstock.screen.progress import Progress
from crabstock.workflow.job_log import DISK_IS_FULL, DISPLAYED, errors_in

CONTROL_CHARACTERS = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")
MOST_NAMED = 3
STOPPING = "Terminating processes on user request", "Will exit after finishing currently running"


def take_over_the_screen(output: Any, ending: Callable[[bool], Iterable[str]]) -> bool:
    """Unless the output settings or a logger plugin ask for Snakemake's own."""
    os.environ.pop(DISPLAYED, None)
    logger, quiet = logging.getLogger("snakemake.logging"), {c.name for c in output.quiet or ()}
    screen: Any = next((h for h in logger.handlers if h.name == "DefaultStreamHandler"), None)
    if screen is None or output.verbose or output.printshellcmds or output.debug_dag:
        return False

    def last_words(is_finished: bool) -> Iterable[str]:
        return [] if is_finished and "ALL" in quiet else ending(is_finished)

    logging.raiseExceptions = False  # A full disk would give a traceback for each entry.
    shows_progress = not quiet & {"ALL", "PROGRESS"}
    logger.addHandler(Display(screen, lambda: not output.dryrun, last_words, shows_progress))
    return True


class Display(logging.Handler):
    """It takes over from `screen` once a run has begun, so --lint and --dag are as ever."""

    def __init__(
        self,
        screen: "logging.StreamHandler[Any]",
        is_wanted: Callable[[], bool],
        ending: Callable[[bool], Iterable[str]],
        shows_progress: bool = True,
    ) -> None:
        super().__init__()
        self._screen, self._is_wanted, self._ending = screen, is_wanted, ending
        self._shows_progress = shows_progress
        self._is_on = self._is_finished = self._is_stopped = False
        self._progress: Progress | None = None
        self._running: dict[int, str] = {}
        self._failed: dict[str, str] = {}
        self._errors: list[str] = []
        self._said: set[str] = set()
        self._done = 0
        screen.addFilter(self._passes)

    def _passes(self, record: logging.LogRecord) -> bool:
        return not self._is_on and not (_event(record) == "workflow_started" and self._is_wanted())

    def emit(self, record: Any) -> None:
        event, text = _event(record), str(record.msg)
        if event == "workflow_started" and self._is_wanted():
            self._is_on, os.environ[DISPLAYED] = True, "1"
        if not self._is_on:
            return
        if event == "run_info" and self._shows_progress and not self._progress:
            self._progress = Progress(record.stats["total"], self._screen.stream)
        elif event == "job_info":
            self._running[record.jobid] = _label(record.rule_name, record.wildcards)
        elif event == "job_finished":
            self._running.pop(record.job_id, None)
        elif event == "progress":
            self._done, self._is_finished = record.done, record.done == record.total
        elif event == "job_error":
            log = re.sub(r" \(check log.*", "", str(next(iter(record.log), "")))
            self._failed[self._running.pop(record.jobid, record.rule_name)] = log
        elif text.startswith("Nothing to be done"):
            self._is_finished = True
            self._write(text if self._shows_progress else None)
        elif text.startswith(STOPPING):
            self._is_stopped = True
        elif "output files of rule variant_file were not present" in text:
            pass  # That rule only confirms what an earlier job wrote.
        elif record.levelno >= logging.ERROR:
            self._errors.append(_plainly(record.getMessage()))
        elif record.levelno >= logging.WARNING and not self._failed and text not in self._said:
            self._said.add(text)
            self._write(record.getMessage())
        if self._progress and event in ("job_info", "progress", "job_error"):
            self._progress.show(self._done, self._doing())

    def close(self) -> None:
        """Snakemake closes its handlers after all else that it has to say."""
        if self._is_on:
            self._is_on = False
            if self._progress:
                self._progress.close()
            for line in self._last_words():
                self._write(line)
        super().close()

    def _doing(self) -> str:
        names = [name for name in self._running.values() if name != "all"]
        doing = ", ".join(names[:MOST_NAMED]) + (", ..." if len(names) > MOST_NAMED else "")
        return f"a job has failed, so waiting for {doing}" if self._failed and doing else doing

    def _last_words(self) -> Iterator[str]:
        is_sound = self._is_finished and not (self._is_stopped or self._failed or self._errors)
        yield from self._ending(is_sound)
        if self._is_stopped:
            yield "Stopped. The same command carries on from here."
        elif any(DISK_IS_FULL.search(error) for error in self._errors):
            yield "The disk is full. Free some space, and the same command carries on from here."
        elif self._failed or self._errors:
            reasons = {label: errors_in(log) for label, log in self._failed.items()}
            if not reasons or not all(reasons.values()):
                yield from self._errors
            said = set()
            for label, log in self._failed.items():
                if (reason := "\n".join(reasons[label])) not in said:
                    said.add(reason)
                    yield f"\nThe job {label} failed. Its log is {log}\n{reason}".rstrip()

    def _write(self, line: str | None) -> None:
        if line is not None:
            line = CONTROL_CHARACTERS.sub(" ", line)
            if self._progress and self._is_on:
                self._progress.write(line)
            else:
                print(line, file=self._screen.stream, flush=True)


def _plainly(error: str) -> str:
    if found := re.search(r"No rule to produce (.*) \(if you use", error):
        return (
            f"This config has no target {found[1]}. The targets are all, check, word and archive, "
            "with a length model also fit and self_test, and with a logbook dropped_rows. A "
            "file goes by its path, as in results/report.pdf."
        )
    if found := re.search(r"^InputFunctionException.*?InputError: (.*?)\nWildcards:", error, re.S):
        return f"crabstock cannot start. {found[1]}"
    return error


def _event(record: logging.LogRecord) -> str:
    return str(getattr(record, "event", ""))


def _label(rule: str, wildcards: dict[str, str]) -> str:
    others = [value for name, value in wildcards.items() if name != "step"]
    return " ".join([wildcards.get("step", rule), *others])
