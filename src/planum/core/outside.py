"""Calls into libraries that ignore Ctrl-C, or that do not report a lack of memory properly."""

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
    """Turn the RuntimeError of SuperLU, Qhull or `threading` into MemoryError where it is one."""
    try:
        yield
    except RuntimeError as error:
        if re.search("alloc|memory|did not free|start new thread", str(error), re.IGNORECASE):
            raise MemoryError(str(error).strip().partition("\n")[0]) from None
        raise


def require_memory(size: int) -> None:
    """Raise MemoryError unless `size` bytes can be allocated: FLINT would end the process."""
    np.empty(size, np.uint8)


def left_running() -> bool:
    """Return whether a slow call is still at work, after the wait for it was interrupted."""
    return any(thread.name == _THREAD for thread in threading.enumerate())


def call_outside(call: Callable[[], _T], *, slow: bool) -> _T:
    """Return `call()`. A `slow` one runs on a thread, so that the wait can be interrupted."""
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
