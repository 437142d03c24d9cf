"""Ctrl-C, deaths, threads, fork and pickles."""

import concurrent.futures
import contextlib
import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import numpy as np
import pytest

import earshot_graph as eg
from earshot_graph import _pool, _worker

linux = pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")

SETUP = "import numpy as np, earshot_graph as eg; g = eg.Graph(np.random.default_rng(1).random((3000, 2)), 0.05)\n"
ENDLESS = "g.choose(effort=1e6, progress=report)"  # it would take hours


def graph():
    return eg.Graph(np.random.default_rng(1).random((3000, 2)), 0.05)


def pid_of(g):
    return g._tenancy._worker._process.pid


def is_running(pid):
    with contextlib.suppress(OSError):
        return Path(f"/proc/{pid}/stat").read_text().rsplit(") ", 1)[1][0] != "Z"
    return False


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.002)


@contextlib.contextmanager
def script(code, **environment):
    """Run Python in a process group of its own, as a shell does."""
    environment = {**os.environ, "PYTHONPATH": str(Path(eg.__file__).parents[1]), **environment}
    with subprocess.Popen([sys.executable, "-B", "-c", SETUP + code], env=environment, text=True,
                          start_new_session=True, stdout=subprocess.PIPE) as python:
        try:
            yield python
        finally:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(python.pid, signal.SIGKILL)


@linux
def test_ctrl_c_stops_a_call_and_leaves_all_graphs_usable():
    with script(f"""
import signal
signal.signal(signal.SIGINT, signal.default_int_handler)
other, before = eg.Graph([[0, 0], [1, 0]], 1), g.spanner().nnz
report = lambda *_: print(g._tenancy._worker._process.pid, flush=True)
try:
    {ENDLESS}
except KeyboardInterrupt:
    print(g.spanner().nnz == before and other.links().nnz == 2)
""") as python:
        worker = int(python.stdout.readline())
        os.killpg(python.pid, signal.SIGINT)
        assert python.stdout.read().split()[-1] == "True" and python.wait() == 0 and not is_running(worker)


@linux
def test_a_busy_worker_ends_with_a_killed_python_even_if_that_has_forked():
    with script(f"""
import os, time
if not os.fork():
    time.sleep(600)
report = lambda *_: print(g._tenancy._worker._process.pid, flush=True)
{ENDLESS}
""") as python:
        worker = int(python.stdout.readline())
        python.kill()
        wait_until(lambda: not is_running(worker))


@linux
def test_no_file_outlives_a_python_that_is_killed_while_it_saves(tmp_path):
    with script("""
g = eg.Graph(np.random.default_rng(1).random((50000, 2)), 0.002)
print(g._tenancy._worker._process.pid, flush=True)
while True:
    g.save("sites.earshot")
""", TMPDIR=str(tmp_path)) as python:
        worker = int(python.stdout.readline())
        wait_until(lambda: set(os.listdir()) - {"sites.earshot"})
        python.kill()
        wait_until(lambda: not is_running(worker))
    assert set(os.listdir()) <= {"sites.earshot"}


@linux
def test_the_worker_has_no_socket():
    g = graph()
    g.plot(width=200)
    assert not [fd for fd in Path(f"/proc/{pid_of(g)}/fd").iterdir() if "socket" in os.readlink(fd)]


@pytest.mark.parametrize("when", ["idle", "sending", "working"])
def test_a_dead_worker_is_an_error_once(when):
    g = graph()
    before = g.components()
    process = g._tenancy._worker._process
    with pytest.raises(eg.WorkerError, match="the earshot worker (was killed|stopped)"):
        if when == "working":
            g.choose(effort=1e6, progress=lambda *_: process.kill())
        process.kill()
        g.reaches(0, np.zeros(500_000 if when == "sending" else 1, int))
    assert np.array_equal(g.components(), before)


def test_a_program_that_is_missing_or_of_another_version(monkeypatch):
    monkeypatch.setattr(_pool, "_workers", [])
    monkeypatch.setattr(_worker, "_PROTOCOL", "0")
    with pytest.raises(eg.WorkerError, match="another version"):
        graph()
    monkeypatch.setenv("PATH", "")
    with pytest.raises(eg.WorkerError, match="install the package"):
        graph()


def test_a_matrix_that_cannot_fit():
    g = eg.Graph(np.zeros((700_000, 2)), 1)
    with pytest.raises(MemoryError, match="489,999,300,000 entries"):
        g.links()


def test_progress(capsys):
    g, reports = graph(), []
    g.spanner(progress=lambda done, total: reports.append((done, total)))
    assert reports[-1] == (3000, 3000) and capsys.readouterr().err == ""
    g.spanner(progress=True)
    assert "\rspanner: 100%" in capsys.readouterr().err
    with pytest.raises(RuntimeError, match="from within a call"):
        g.spanner(progress=lambda *_: g.components())
    assert len(g.components()) == 3000


def test_workers_are_few_and_end_with_their_graphs(monkeypatch):
    monkeypatch.setattr(_pool, "_workers", [])
    graphs = [eg.Graph([[0, 0], [i, 0]], 99) for i in range(40)]
    assert [g.distance(0, 1) for g in graphs] == list(range(40))
    processes = {g._tenancy._worker._process for g in graphs}
    assert len(processes) == 8
    del graphs
    (spare,) = [process for process in processes if process.poll() is None]
    with graph() as g:
        assert pid_of(g) == spare.pid
    assert spare.poll() == 0


def test_threads():
    shared = graph()
    hops = [shared.bfs(site).hops for site in range(40)]

    def ask(site):
        if site % 10 == 0:
            shared.close()
        own = eg.Graph([[0, 0], [site, 0]], 99)
        return np.array_equal(shared.bfs(site).hops, hops[site]) and own.distance(0, 1) == site

    with concurrent.futures.ThreadPoolExecutor(12) as pool:
        assert all(pool.map(ask, range(40)))


def test_pickles():
    g = eg.Graph([[0, 0, 1], [0, 0, 3]], 1, geographic=True, ids="ab")
    copy, least = pickle.loads(pickle.dumps((g, g.least_range())))
    assert copy.geographic and copy.find("b") == 1 and not copy.points.flags.writeable
    assert copy.least_range() == least == pytest.approx(2) and least.length == pytest.approx(2)


@pytest.mark.parametrize("method", [m for m in ("fork", "spawn") if m in multiprocessing.get_all_start_methods()])
def test_other_processes(method):
    g = graph()
    with multiprocessing.get_context(method).Pool(1) as pool:
        assert np.array_equal(pool.apply(g.bfs, [5]).hops, g.bfs(5).hops)


@linux
def test_fork_while_another_thread_is_in_a_call():
    g, inside, go_on = graph(), threading.Event(), threading.Event()
    want = g.spanner().nnz
    thread = threading.Thread(target=lambda: g.spanner(progress=lambda *_: (inside.set(), go_on.wait())))
    thread.start()
    inside.wait()
    child = multiprocessing.get_context("fork").Process(target=lambda: sys.exit(g.spanner().nnz != want), daemon=True)
    child.start()
    child.join(60)
    go_on.set()
    thread.join()
    assert child.exitcode == 0 and g.spanner().nnz == want
