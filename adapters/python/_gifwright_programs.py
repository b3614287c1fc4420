"""Starts the programs, which stay inside the package, beside the libraries that they link.

This module stands outside the package so that starting one does not import numpy.
"""

import os
import signal
import sys


def path_of(program: str) -> str:
    """A checkout has no programs of its own, and uses those on the PATH."""
    name = program + (".exe" if sys.platform == "win32" else "")
    own = os.path.join(os.path.dirname(os.path.abspath(__file__)), "gifwright", "bin", name)
    return own if os.path.exists(own) else name


def _start(program: str) -> int:
    command = [path_of(program), *sys.argv[1:]]
    if not os.path.isabs(command[0]):  # The PATH would lead back here.
        sys.exit(f"{program}: the Python package lacks its programs; install it again")
    if sys.platform == "win32":
        import subprocess

        signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl-C is the program's to answer.
        return subprocess.call(command)
    for ignored_by_python in signal.SIGPIPE, signal.SIGXFSZ:
        signal.signal(ignored_by_python, signal.SIG_DFL)
    os.execv(command[0], command)


def png2gif() -> int:
    return _start("png2gif")


def gif2png() -> int:
    return _start("gif2png")


def gifwright() -> int:
    return _start("gifwright")
