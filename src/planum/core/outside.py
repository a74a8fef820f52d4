"""Calls into other libraries, which neither hear Ctrl-C nor always report memory as Python does."""

import re
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager
from typing import TypeVar

import numpy as np

_T = TypeVar("_T")
_THREAD = "outside call of planum"
_ROOM_FOR_A_THREAD = 2**24  # with room for only its stack, `Thread.start` would wait for ever


@contextmanager
def memory_errors() -> Iterator[None]:
    """SuperLU, Qhull and `threading` raise RuntimeError when they cannot allocate."""
    try:
        yield
    except RuntimeError as error:
        if re.search("alloc|memory|did not free|start new thread", str(error), re.IGNORECASE):
            raise MemoryError(str(error).strip().partition("\n")[0]) from None
        raise


def require_memory(size: int) -> None:
    """FLINT ends the process when it cannot allocate, so try first where that is a MemoryError."""
    np.empty(size, np.uint8)


def left_running() -> bool:
    """Whether a slow call is still at work, after the wait for it was interrupted."""
    return any(thread.name == _THREAD for thread in threading.enumerate())


def call_outside(call: Callable[[], _T], *, slow: bool) -> _T:
    """A `slow` call runs on a thread: it cannot be interrupted, but the wait for it can."""
    result: Future[_T] = Future()

    def work() -> None:
        try:
            result.set_result(call())
        except Exception as error:
            result.set_exception(error)

    with memory_errors():
        if not slow:
            return call()
        require_memory(_ROOM_FOR_A_THREAD)
        thread = threading.Thread(target=work, name=_THREAD, daemon=True)
        thread.start()
        while thread.is_alive():
            thread.join(0.05)
        if not result.done():
            raise MemoryError
        return result.result()
