"""The process that does the imports, and forks a clean copy of itself for each job.

It runs no job itself, and ends with the run. It must have one thread, so pyarrow's allocator is
told to start none.
"""

import gc
import marshal
import os
import select
import shutil
import socket
import sys
import tempfile
import warnings
from contextlib import suppress
from functools import cache
from importlib import import_module
from pathlib import Path
from pkgutil import resolve_name
from socketserver import BaseRequestHandler, BaseServer, ForkingMixIn
from threading import Thread
from typing import Any

from crabstock.workflow.frame import run_job
from crabstock.workflow.handover import FOLDER, IMPORTS, INTERRUPTED, LIFELINE, STARTED
from crabstock.workflow.order import Order


class Server(ForkingMixIn, BaseServer):
    """It never runs a job itself, so none can leave anything behind for another."""

    def __init__(self, listener: socket.socket, folder: Path) -> None:
        super().__init__("", Handler)
        self.socket = listener
        self.lifeline = os.open(folder / LIFELINE, os.O_RDONLY | os.O_NONBLOCK)
        self.imports = folder / IMPORTS
        """Names of modules. A job adds those that it had to import, so that later ones need not."""
        self.imports.touch()
        # More jobs at once than processors would only take more memory.
        affinity = getattr(os, "sched_getaffinity", None)
        self.max_children = len(affinity(0)) if affinity else os.cpu_count() or 1

    def fileno(self) -> int:
        return self.socket.fileno()

    def get_request(self) -> tuple[socket.socket, Order]:
        line, _ = self.socket.accept()
        with line.makefile("rb") as stream:
            folder, environment, file = marshal.load(stream)
        os.chdir(folder)
        os.environ.update(environment)
        order = Order.read(file)
        self.load(*order.modules)
        with suppress(Exception):
            resolve_name(order.settings_type).model_rebuild()
            if "kernel" in order.inputs:
                _load_kernel()
        return line, order

    def load(self, *modules: str) -> None:
        for module in (*modules, *self.imports.read_text().split()):
            # A job that needs a broken module meets the error itself, and reports it.
            if module not in sys.modules:
                with suppress(Exception), warnings.catch_warnings(action="ignore"):
                    import_module(module)
        gc.freeze()

    def close_request(self, request: Any) -> None:
        request.close()

    def waits_for(self, line: Any) -> bool:
        """Until a socket can be read. False if the run ends first, however it ends."""
        while True:
            ready = select.select([line, self.lifeline], [], [], 1)[0]
            with suppress(BlockingIOError):  # The run still holds the other end.
                os.read(self.lifeline, 1)
                return False
            if line in ready:
                return True


class Handler(BaseRequestHandler):
    server: Server
    client_address: Order

    def handle(self) -> None:
        self.server.socket.close()
        self.request.sendall(STARTED)
        Thread(target=self._end_with_the_run, daemon=True).start()
        # A fork ends without Python's own tidying, so its scratch files go with the run's folder.
        tempfile.tempdir = str(self.server.imports.parent)
        known = set(sys.modules)
        code = run_job(self.client_address)
        with suppress(OSError), self.server.imports.open("a") as names:
            names.write("".join(f"{name}\n" for name in list(sys.modules) if name not in known))
        self.request.sendall(bytes([code]))

    def _end_with_the_run(self) -> None:
        self.server.waits_for(self.request)
        os._exit(INTERRUPTED)


@cache
def _load_kernel() -> None:
    resolve_name("crabstock.estimation.compile:compile_kernel")()


def serve() -> None:
    """The listening socket comes as standard input. If this fails, the jobs do themselves."""
    with suppress(KeyboardInterrupt, EOFError, OSError, ValueError):
        server = Server(socket.socket(fileno=os.dup(0)), Path(os.environ[FOLDER]))
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        server.load()
        while server.waits_for(server):
            server.handle_request()
            server.collect_children()
        # The run may have been killed. Jobs that are waiting then know not to do themselves.
        shutil.rmtree(server.imports.parent)
    os._exit(0)
