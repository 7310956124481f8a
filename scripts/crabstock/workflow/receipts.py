"""Receipts: the one record of which results are current.

A job leaves one when it ends. It holds the hash of the job's order, of the results and receipts
that the job rested on, and of what it wrote. A job is current while all of those still hold.

Snakemake alone reruns nothing when its records are lost, never checks an output's bytes, and does
not see an input replaced by an older file.
"""

import hashlib
import json
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from crabstock.findings import Finding
from crabstock.workflow.order import Order

Receipt = dict[str, Any]


def digest(file: str) -> str | None:
    """The hash of a file, or of those in a folder. None if it cannot be read."""
    try:
        if (path := Path(file)).is_dir():
            inside = sorted(f for f in path.iterdir() if not f.name.startswith("."))
            return _hash_of({f.name: digest(str(f)) for f in inside})
        with path.open("rb", buffering=0) as stream:
            total = hashlib.sha256()
            while block := stream.read(1 << 18):
                total.update(block)
            return total.hexdigest()
    except OSError:
        return None


def hashes(order: Order, hash_of: Callable[[str], str | None] = digest) -> Receipt:
    """The part of a receipt that says whether it is current."""
    files = {"inputs": order.made, "after": order.after, "outputs": order.outputs.values()}
    return {"key": order.key} | {
        part: {order.label(file): hash_of(file) for file in own} for part, own in files.items()
    }


def is_current(order: Order, hash_of: Callable[[str], str | None] = digest) -> bool:
    receipt = read_receipt(order.receipt)
    return (
        receipt.get("key") == order.key
        and hashes(order, hash_of).items() <= receipt.items()
        and all(hash_of(file) == known for file, known in order.given.items())
    )


def write_receipt(receipt: Receipt, file: str) -> None:
    """One that is cut short or edited no longer matches its seal, and so counts as none."""
    Path(file).parent.mkdir(parents=True, exist_ok=True)
    text = json.dumps(receipt | {"seal": _hash_of(receipt)}, indent=2)
    Path(file).write_text(text + "\n", encoding="utf-8")


def read_receipt(file: str | Path) -> Receipt:
    """Empty, if there is no sound one."""
    try:
        receipt = dict(json.loads(Path(file).read_bytes()))
    except (OSError, ValueError, TypeError):
        return {}
    return receipt if receipt.pop("seal", None) == _hash_of(receipt) else {}


def receipts_behind(files: Iterable[str], results: str) -> list[Receipt]:
    """These receipts and all that they rest on, each once, and after those that it rests on."""
    found: dict[Path, Receipt] = {}

    def visit(file: Path) -> None:
        if file not in found:
            receipt = read_receipt(file)
            for earlier in receipt.get("after", ()):
                visit(Path(results, earlier))
            found[file] = receipt

    for file in files:
        visit(Path(file))
    return list(found.values())


def findings_in(receipts: Iterable[Receipt]) -> list[Finding]:
    return [Finding(**found) for receipt in receipts for found in receipt.get("findings", ())]


def _hash_of(data: Any) -> str:
    return hashlib.sha256(json.dumps(data).encode()).hexdigest()
