"""Progress of long calls."""

from __future__ import annotations

import contextlib
import sys
from typing import Callable, Iterator, Union

Progress = Union[bool, Callable[[int, int], object]]


@contextlib.contextmanager
def reporter(progress: Progress, label: str) -> Iterator[Callable[[int, int], object] | None]:
    """Yield the function to report to, if any. For True it keeps one line of standard error up to date."""
    if callable(progress) or not progress:
        yield progress if callable(progress) else None
        return

    def show(state: str, end: str = "") -> None:
        print(f"\r{label}: {state:<14}", end=end, file=sys.stderr, flush=True)

    state = "stopped"
    try:
        yield lambda done, total: show(f"{100 * done // total}%" if total else f"{done:,}")
        state = "done"
    finally:
        show(state, "\n")
