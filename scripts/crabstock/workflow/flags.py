"""Flags, by which Snakemake's ordinary trigger reruns the jobs that are due.

Each job has one more input, which holds its order. It is dated 1970 while the job is current, and
is otherwise dated now and given new bytes. It is written afresh for each run, so it holds no state.
"""

import hashlib
import os
import time
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from crabstock.errors import InputError
from crabstock.workflow.order import Order

LONG_AGO = 86_400
COARSEST_CLOCK_S = 2


def flag_folder(results: str) -> Path:
    return Path(".snakemake", "orders", hashlib.sha256(results.encode()).hexdigest()[:8])


def raise_flag(order: Order, is_due: bool) -> str:
    """Its path holds the order's key, so that a dry run of another config cannot disturb it. It has
    a folder of its own, since Snakemake lists a folder once and would miss a later flag."""
    flag = flag_folder(order.results) / order.key[:20] / "order.json"
    text = order.text() + (f"\n{time.time_ns()}" if is_due else "")
    try:
        if is_due or not flag.is_file() or flag.read_bytes() != text.encode():
            flag.parent.mkdir(parents=True, exist_ok=True)
            (draft := flag.with_suffix(f".{os.getpid()}")).write_bytes(text.encode())
            draft.replace(flag)
        now = flag.stat().st_mtime if is_due else time.time() + COARSEST_CLOCK_S
        if not is_due:
            os.utime(flag, (LONG_AGO, LONG_AGO))
    except OSError as error:
        raise InputError(f"Cannot write to {flag.parent}: {error.strerror}.") from None
    _date_before(now, [order.receipt, *order.outputs.values()])
    return flag.as_posix()


def _date_before(limit: float, files: Iterable[str]) -> None:
    """An output that is dated in the future would hide its flag."""
    for path in map(Path, files):
        with suppress(OSError):
            dated = path / ".snakemake_timestamp" if path.is_dir() else path
            for file in {path, dated}:
                if file.exists() and file.stat().st_mtime >= limit:
                    os.utime(file, (limit - 2 * COARSEST_CLOCK_S,) * 2)
