"""Which worker holds which graph.

Python keeps each graph's sites, so a worker holds nothing that cannot be built again. That one
rule serves Ctrl-C, a worker's death, fork and pickling: the next call finds a new worker.
"""

from __future__ import annotations

import atexit
import itertools
import os
import threading
import weakref
from typing import Callable, Mapping

from ._wire import Field, Reply
from ._worker import Worker

_MOST_WORKERS = 8  # further graphs share them
_SMALL = 1 << 22  # bytes of a call that leave a worker small enough to keep for the next graph

_lock = threading.RLock()  # guards _workers, and is never held during a call
_workers: list[Worker] = []
_handles = itertools.count(1)


class Tenancy:
    """A graph's place in a worker. It is given up when it is collected."""

    def __init__(self) -> None:
        self.handle = next(_handles)
        self._worker: Worker | None = None
        weakref.finalize(self, _release, self.handle).atexit = False

    def call(self, fields: Mapping[str, Field], *, load: Mapping[str, Field] | None = None, into: Tenancy | None = None,
             report: Callable[[int, int], object] | None = None) -> Reply:
        """Make a call. load is the call that builds the graph, if need be, and into takes one that the call makes.

        Without fields, the reply is that of load.
        """
        while True:
            worker = self._place()
            with worker.lock:
                if worker.ended or self.handle not in worker.tenants:  # while this thread waited
                    continue
                reply: Reply = {}
                if load and self.handle not in worker.loaded:
                    reply = self._exchange(worker, load, None)
                    worker.loaded.add(self.handle)
                if not fields:
                    return reply
                reply = self._exchange(worker, {**fields, "into": into.handle if into else None}, report)
                if into:
                    into._worker = worker
                    worker.tenants.add(into.handle)
                    worker.loaded.add(into.handle)
                return reply

    def _exchange(self, worker: Worker, fields: Mapping[str, Field],
                  report: Callable[[int, int], object] | None) -> Reply:
        reply = worker.exchange({**fields, "graph": self.handle}, report)
        sizes = (getattr(value, "nbytes", 0) for value in (*fields.values(), *reply.values()))
        worker.worn = worker.worn or sum(sizes) > _SMALL
        return reply

    def _place(self) -> Worker:
        with _lock:
            if self._worker is None or self._worker.ended:
                self._worker = _least_used()
            self._worker.tenants.add(self.handle)
            return self._worker

    def close(self) -> None:
        """Give up the place now, and end the worker unless another graph uses it."""
        worker = self._worker
        if worker and not worker.ended:
            with worker.lock:
                _vacate(worker, self.handle)
                if not worker.tenants:
                    worker.end()


def _least_used() -> Worker:
    for worker in _workers:
        if not worker.tenants and not worker.is_alive():
            worker.end()  # no graph has lost anything
    _workers[:] = [worker for worker in _workers if not worker.ended]
    least = min(_workers, key=lambda worker: len(worker.tenants), default=None)
    if least is None or least.tenants and len(_workers) < _MOST_WORKERS:
        least = Worker()
        _workers.append(least)
    return least


def _vacate(worker: Worker, handle: int) -> None:
    worker.tenants.discard(handle)
    if handle in worker.loaded:
        worker.loaded.discard(handle)
        worker.dropped.append(handle)


def _release(handle: int) -> None:
    """Forget a graph, and keep at most one small worker spare. The collector calls this, so it waits for no lock."""
    for worker in _workers[:]:
        if handle in worker.tenants:
            _vacate(worker, handle)
            spare = any(not (other is worker or other.tenants or other.ended) for other in _workers[:])
            if (worker.worn or spare) and worker.lock.acquire(blocking=False):
                try:
                    if not worker.tenants:
                        worker.end()
                finally:
                    worker.lock.release()


@atexit.register
def _end_all() -> None:
    for worker in _workers[:]:
        if worker.lock.acquire(blocking=False):
            worker.end()
            worker.lock.release()


def _after_fork() -> None:
    global _lock
    _lock = threading.RLock()
    while _workers:
        _workers.pop().disown()


if hasattr(os, "register_at_fork"):
    # With the lock held, no worker is half started.
    os.register_at_fork(
        before=lambda: _lock.acquire(), after_in_parent=lambda: _lock.release(), after_in_child=_after_fork)
