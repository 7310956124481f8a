"""Processes that do one job after another, since most jobs take less time than their imports.

Snakemake still starts a process for each job. That one hands the job to a worker and waits. Where
there are no workers, as on a cluster or under conda, it does the job itself.
"""

import atexit
import gc
import json
import os
import secrets
import subprocess
import sys
from contextlib import suppress
from multiprocessing import AuthenticationError
from multiprocessing.connection import Client, Listener
from pathlib import Path
from queue import LifoQueue, SimpleQueue
from threading import Thread
from typing import Any

from crabstock.log import logger
from crabstock.paths import SCRIPTS
from crabstock.workflow.job_log import logging_to

ADDRESS = "CRABSTOCK_WORKERS"
PYTHON = sys.executable
"""As it was before `start` quoted it for the shell."""
SERVE = (
    "import sys; sys.path.insert(0, sys.argv[1]); import crabstock.workflow.workers as w; w.serve()"
)
INTERRUPTED = 130


def perform(request: dict[str, Any]) -> int:
    """A job's exit code, from a worker if there are any."""
    try:
        if ADDRESS not in os.environ:
            from crabstock.workflow.runner import run_job

            return run_job(request)
        address, key = json.loads(os.environ[ADDRESS])
        with Client(address, authkey=bytes.fromhex(key)) as connection:
            connection.send_bytes(json.dumps(request).encode())
            return int(connection.recv_bytes())
    except (KeyboardInterrupt, EOFError):
        return INTERRUPTED


class Workers:
    """They start when first needed, and end with this process, however it ends."""

    def __init__(self, count: int) -> None:
        self._idle: LifoQueue[subprocess.Popen[bytes] | None] = LifoQueue()
        self._started: list[subprocess.Popen[bytes]] = []
        for _ in range(count):
            self._idle.put(None)
        key = secrets.token_bytes(32)
        # This is a private socket file or named pipe, and no network port.
        self._listener = Listener(backlog=128, authkey=key)
        os.environ[ADDRESS] = json.dumps([self._listener.address, key.hex()])
        Thread(target=self._accept, daemon=True).start()
        atexit.register(self._stop)

    def _accept(self) -> None:
        while True:
            with suppress(ConnectionError, EOFError, AuthenticationError):
                Thread(target=self._answer, args=[self._listener.accept()], daemon=True).start()

    def _answer(self, connection: Any) -> None:
        with connection, suppress(OSError, EOFError):
            connection.send_bytes(self._perform(connection.recv_bytes()))

    def _perform(self, request: bytes) -> bytes:
        worker = self._idle.get()
        try:
            if worker is None or worker.poll() is not None:
                command = [PYTHON, "-P", "-c", SERVE, str(SCRIPTS)]
                worker = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
                self._started.append(worker)
            assert worker.stdin and worker.stdout
            with suppress(OSError):
                worker.stdin.write(request + b"\n")
                worker.stdin.flush()
            return worker.stdout.readline() or _lost(json.loads(request), worker.wait())
        finally:
            self._idle.put(worker)

    def _stop(self) -> None:
        for worker in self._started:
            worker.kill()
            worker.wait()


def _lost(request: dict[str, Any], code: int) -> bytes:
    if code != INTERRUPTED:
        with logging_to(Path(request["log"]), request["script"]):
            logger.error(
                "Its process was ended from outside, with code %d. If memory ran out, run again "
                "with fewer --cores.",
                code,
            )
    return b"1"


def serve() -> None:
    """A worker's life: a request on each line of its input, and an exit code in reply."""
    # Jobs and their libraries must not be able to read or write the two channels.
    incoming, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb", buffering=0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    requests: SimpleQueue[bytes] = SimpleQueue()

    def listen() -> None:
        for line in incoming:
            requests.put(line)
        os._exit(INTERRUPTED)  # Snakemake has gone, so even a job under way must stop.

    Thread(target=listen, daemon=True).start()
    try:
        from crabstock.workflow.runner import run_job

        while True:
            replies.write(b"%d\n" % run_job(json.loads(requests.get())))
            gc.collect()
            gc.freeze()  # What is left is mostly modules, which later collections can skip.
    except KeyboardInterrupt:
        os._exit(INTERRUPTED)
