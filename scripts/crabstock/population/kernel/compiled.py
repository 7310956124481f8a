"""How the kernel is compiled, and where the machine code is kept."""

import hashlib
import os
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numba
from llvmlite import binding
from numba.core.caching import UserProvidedCacheLocator

from crabstock.cache import first_writable, only_intact, user_cache
from crabstock.paths import LIBRARY
from crabstock.population.kernel.linking import LinkingCompiler
from crabstock.population.kernel.records import Record


def cache_folder() -> Path:
    """A folder for this kernel on this kind of processor.

    numba would serve stale code after an edit to a called function in another file, and its index
    is not safe when different processors write to it through a shared disk.
    """
    digest = hashlib.sha256()
    for file in sorted(LIBRARY.glob("*/kernel/*.py")):
        digest.update(file.read_bytes())
    processor = binding.get_host_cpu_name(), binding.get_host_cpu_features().flatten()
    digest.update(repr((processor, numba.__version__, sys.version)).encode())
    roots = os.environ.get("CRABSTOCK_CACHE_DIR"), user_cache() / "crabstock"
    return first_writable(*(Path(root, digest.hexdigest()[:16]) for root in roots if root))


_FOLDER, _SUBFOLDER = cache_folder(), "kernel"


class KernelCache(UserProvidedCacheLocator):
    """Copies of the same kernel share their machine code, wherever they are installed."""

    @classmethod
    def get_suitable_cache_subpath(cls, py_file: str) -> str:
        return _SUBFOLDER


numba.config.CACHE_DIR = str(_FOLDER)  # type: ignore[attr-defined]
numba.config.CACHE_LOCATOR_CLASSES = f"{__name__}.KernelCache"  # type: ignore[attr-defined]

# The loops are short, and already take a block at a time. To vectorise or unroll them, or to call
# memset, would only lengthen them.
numba.config.LOOP_VECTORIZE = False  # type: ignore[attr-defined]
binding.set_option("", "--unroll-runtime=false")
binding.set_option("", "--disable-loop-idiom-all")

# Without numba's runtime, array views cost no reference counting and allocation cannot compile.
_OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_INNER: dict[str, Any] = {**_OPTIONS, "no_cpython_wrapper": True, "pipeline_class": LinkingCompiler}

step: Callable[[Any], Any] = numba.njit(**_INNER, forceinline=True)
"""Compile a function that only other compiled functions call."""

stage: Callable[[Any], Any] = numba.njit(**_INNER)
"""The same for a large function with several callers, which would be slow to compile into each."""

entry: Callable[[Any], Any] = numba.njit(**_OPTIONS, cache=True)
"""Compile a function that Python calls, which it does through `bound`."""


def bound(
    function: Any, fixed: tuple[Any, ...], examples: tuple[Any, ...] = ()
) -> Callable[..., Any]:
    """An entry point with its first arguments fixed, and its named tuples laid out as records.

    It skips numba's type checks on each call, so later arguments must be of the examples' types.
    """
    fixed = tuple(Record(given) if isinstance(given, tuple) else given for given in fixed)
    types = tuple(map(numba.typeof, (*fixed, *examples)))
    if types not in function.signatures:
        # One entry point may call another, so the files of all are checked.
        with only_intact(_FOLDER / _SUBFOLDER, "*.nb[ic]"):
            function.compile(types)
    return partial(function.compile(types), *fixed)
