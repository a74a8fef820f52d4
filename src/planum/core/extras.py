"""Lazy imports that Ctrl-C cannot leave half done, and optional dependencies."""

import sys
import threading
from collections.abc import Callable
from importlib import import_module
from types import FrameType
from typing import Any

from planum.core.errors import MissingDependencyError


def import_extra(module: str, extra: str) -> Any:
    try:
        return import_whole(module)
    except ImportError as error:
        raise MissingDependencyError(
            f"this needs {module.partition('.')[0]}: install planum with its '{extra}' extra, "
            f'as in pip install "planum[{extra}]"'
        ) from error


def import_whole(module: str) -> Any:
    """Import and return a module, deferring Ctrl-C until it is done. A second one does not wait.

    Interrupted halfway, NumPy, HiGHS, Matplotlib and NetworkX cannot be imported again in the same
    process, and others report an ImportError in place of the interrupt.
    """
    if module in sys.modules:
        return import_module(module)
    return call_whole(lambda: import_module(module))


def call_whole(call: Callable[[], Any]) -> Any:
    """Return the result of a short call that may import, deferring Ctrl-C as `import_whole`."""
    results = _on_a_thread(call) if _may_hand_over() else []
    return results[0] if results else call()


def _may_hand_over() -> bool:
    """Return whether this is the main thread, which gets the signals, outside any import.

    During an import it holds locks that another thread may need.
    """
    frame: FrameType | None = sys._getframe()
    while frame and frame.f_code.co_name != "_find_and_load":
        frame = frame.f_back
    return frame is None and threading.current_thread() is threading.main_thread()


def _on_a_thread(call: Callable[[], Any]) -> list[Any]:
    """Run `call` on a thread and return `[result]`, or `[]` if no thread can be started."""
    results: list[Any] = []
    errors: list[BaseException] = []
    ended: list[bool] = []
    busy = threading.Lock()  # an interrupted `join` may take the thread for finished

    def work() -> None:
        try:
            results.append(call())
        except BaseException as error:
            errors.append(error)
        ended.append(True)
        busy.release()

    def wait() -> None:
        while not ended and thread.is_alive():
            busy.acquire(timeout=0.05)  # Windows cannot interrupt the wait itself

    busy.acquire()
    thread = threading.Thread(target=work, name="import for planum")
    try:
        thread.start()
        wait()
    except RuntimeError:
        if thread.ident is not None:
            raise
    finally:
        wait()
    if errors:
        raise errors[0]
    return results
