"""Handing a job to the process that has done the imports, which take longer than most jobs.

This is only a speed-up: a job that finds no such process does itself. Every job imports this module
first, so it imports next to nothing.
"""

import marshal
import os
import socket
import sys

FOLDER = "CRABSTOCK_RUN_FOLDER"
"""The variable that names a local run's private folder."""
SOCKET, LIFELINE, IMPORTS = "socket", "lifeline", "imports"
STARTED, INTERRUPTED, LOST = b"+", 130, 137
# Threaded sums would make results depend on --cores, and a process with threads cannot be forked.
# The last is that of pyarrow's allocator.
ONE_THREAD = {f"{name}_NUM_THREADS": "1" for name in ("OMP", "OPENBLAS", "MKL", "NUMBA")}
ONE_THREAD |= {"VECLIB_MAXIMUM_THREADS": "1", "JE_ARROW_MALLOC_CONF": "background_thread:false"}
SERVE = "import sys; sys.path[0] = sys.argv[1]; import crabstock.workflow.server as s; s.serve()"


def hand_over(order_file: str) -> int | None:
    """The job's exit code, or None if it was not taken."""
    if not (folder := os.environ.get(FOLDER)):
        return None
    try:
        start_server(folder)  # The first job does, since its environment may be conda's.
        with socket.socket(socket.AF_UNIX) as line:
            line.connect(f"{folder}/{SOCKET}")
            line.sendall(marshal.dumps((os.getcwd(), dict(os.environ), order_file)))  # noqa: PTH109
            if line.recv(1) == STARTED:
                return code[0] if (code := line.recv(1)) else LOST
    except OSError:
        pass
    return None if os.access(folder, os.F_OK) else INTERRUPTED


def start_server(folder: str) -> None:
    """Unless there has been one."""
    with socket.socket(socket.AF_UNIX) as listener:
        try:
            listener.bind(f"{folder}/{SOCKET}")
        except OSError:
            return
        listener.listen(1024)
        import subprocess

        from crabstock.paths import SCRIPTS

        command = [sys.executable, *["-s"] * sys.flags.no_user_site, "-c", SERVE, str(SCRIPTS)]
        settings = os.environ | ONE_THREAD | {FOLDER: folder}
        subprocess.Popen(command, stdin=listener.fileno(), env=settings)
