"""A worker process: the earshot program, which does all the work."""

from __future__ import annotations

import contextlib
import io
import os
import shutil
import subprocess
import sys
import tempfile
import threading
from typing import IO, Callable, Mapping, cast

from . import _wire
from ._wire import Field, Reply

_PROTOCOL = "3"
_EXIT_NO_MEMORY = 3


class Refusal(ValueError):
    """The reader refused its input. The argument is the reply, whose message has yet to be spelled."""


class WorkerError(RuntimeError):
    """The process that does a graph's work died, or could not start. The next call starts another."""


def _program() -> str:
    name = "earshot.exe" if sys.platform == "win32" else "earshot"
    bundled = os.path.join(os.path.dirname(os.path.abspath(__file__)), "bin", name)
    found = bundled if os.path.exists(bundled) else shutil.which(name)  # a checkout may have none
    if found is None:
        raise WorkerError(f"{bundled} is missing, and there is no earshot on the PATH; install the package with pip")
    return os.path.abspath(found)


def _widen(pipe: io.FileIO) -> None:
    """Have a pipe hold more, so that neither end waits for the other as often."""
    if sys.platform == "linux":
        import fcntl
        with contextlib.suppress(OSError):
            fcntl.fcntl(pipe, getattr(fcntl, "F_SETPIPE_SZ", 1031), 1 << 20)


class Worker:
    """A process that answers one call at a time. It ends when its input is closed, as it is when Python dies."""

    def __init__(self) -> None:
        program = _program()
        self.lock = threading.RLock()  # held throughout a call
        self.ended = False
        self.tenants: set[int] = set()  # the graphs that send their calls here
        self.loaded: set[int] = set()  # the graphs that the process holds
        self.dropped: list[int] = []  # those that it is yet to hear that it may forget
        self.worn = False  # it has held enough to be worth ending once it is unused
        self._busy = False
        self._log: IO[bytes] | None = None  # a file without a name: a pipe could fill, and stall the process
        with contextlib.suppress(OSError):
            self._log = tempfile.TemporaryFile(buffering=0)
        try:
            self._process = subprocess.Popen(
                [program, "python-worker", _PROTOCOL], bufsize=0, cwd=os.path.abspath(os.sep),
                stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=self._log or subprocess.DEVNULL,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0))
        except OSError as error:
            if self._log:
                self._log.close()
            raise WorkerError(f"cannot start {program}: {error.strerror}") from error
        self._requests, self._replies = cast(io.FileIO, self._process.stdin), cast(io.FileIO, self._process.stdout)
        _widen(self._requests)
        _widen(self._replies)

    def is_alive(self) -> bool:
        return not self.ended and self._process.poll() is None

    def exchange(self, fields: Mapping[str, Field], report: Callable[[int, int], object] | None = None) -> Reply:
        """Make a call, with the lock held. Whatever breaks into it ends the process, and so the call."""
        if self._busy:
            raise RuntimeError("a graph cannot be used from within a call, as by its progress function")
        drop = self.dropped[:]
        request = _wire.encode({**fields, "drop": b"".join(h.to_bytes(8, sys.byteorder) for h in drop) or None})
        del self.dropped[:len(drop)]
        try:
            self._busy = True
            _wire.send(self._requests, request)
            reply = _wire.receive(self._replies.readinto, report)
            self._busy = False
        except EOFError:
            raise self._obituary() from None
        except BaseException:
            self.end()
            raise
        if "error" in reply:
            raise _exception(reply, fields.get("name"))
        return reply

    def _obituary(self) -> Exception:
        self._stop()
        said = ""
        if self._log:
            self._log.seek(0)
            said = self._log.read(2000).decode("utf-8", "replace").strip()
        self.end()
        code = self._process.returncode
        if code == _EXIT_NO_MEMORY:
            return MemoryError(said)
        how = f"was killed by signal {-code}" if code < 0 else f"stopped with exit code {code}"
        if code == -9:
            how += ", perhaps for lack of memory"
        return WorkerError(f"the earshot worker {how}; the next call starts another" + (said and "\n" + said))

    def _stop(self) -> None:
        self.ended = True
        self._requests.close()
        self._replies.close()
        try:
            self._process.wait(3)  # it first removes the temporary files of a call
        except subprocess.TimeoutExpired:
            self._process.kill()
            self._process.wait()

    def end(self) -> None:
        """End the process and wait for it, with the lock held."""
        try:
            self._stop()
        finally:
            if self._log:
                self._log.close()

    def disown(self) -> None:
        """Leave the process to the parent, after a fork."""
        self._process.returncode = 0  # so that nothing waits for it
        self.end()


def _exception(reply: Reply, name: Field) -> Exception:
    message = _wire.text(reply, "error")
    if "no memory" in reply:
        return MemoryError(message)
    if "errno" not in reply:
        return Refusal(reply) if "refusal 0" in reply else ValueError(message)
    code = int(reply["errno"][0])
    if not code:
        return OSError(message)
    if sys.platform == "win32":
        return OSError(0, message, name, code)
    return OSError(code, os.strerror(code), name)
