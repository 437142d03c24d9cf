"""The earshot command of a wheel. It stands outside the package so that it need not wait for NumPy."""

import os
import signal
import sys


def main() -> int:
    program = os.path.join(os.path.dirname(os.path.abspath(__file__)), "earshot_graph", "bin", "earshot")
    if sys.platform == "win32":  # which cannot replace a process
        import subprocess
        signal.signal(signal.SIGINT, lambda *_: None)  # the program gets Ctrl-C too
        return subprocess.call([program + ".exe", *sys.argv[1:]])
    for number in (signal.SIGPIPE, signal.SIGXFSZ):  # Python ignores these, and that would be inherited
        signal.signal(number, signal.SIG_DFL)
    os.execv(program, ["earshot", *sys.argv[1:]])
