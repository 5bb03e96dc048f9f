"""Tying a process's life to its parent's, so that even `kill -9` leaves no solver running."""

import ctypes
import signal
import sys

_PR_SET_PDEATHSIG = 1
_LIBC = ctypes.CDLL(None)


def end_with_parent(sign: int = signal.SIGKILL) -> None:
    """Have this process get a signal when the thread that started it ends. Linux only."""
    if sys.platform == "linux":
        _LIBC.prctl(_PR_SET_PDEATHSIG, int(sign))
