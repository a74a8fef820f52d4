"""Sharing one large piece of work between cores."""

import os
import sys
import threading
from collections.abc import Callable
from typing import Any

LARGE = 100_000  # items; starting a thread costs about as much as half of them


def cores() -> int:
    """Return the number of cores that this process may use. PLANUM_THREADS can lower it."""
    found = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1
    limit = os.environ.get("PLANUM_THREADS", "")
    return min(found, int(limit)) if limit.isdecimal() and int(limit) else found


def has_spare_core() -> bool:
    """Return whether a second core is free. In a pool's worker thread or process it is not."""
    processes = sys.modules.get("multiprocessing")
    return (
        threading.current_thread() is threading.main_thread()
        and (processes is None or processes.parent_process() is None)
        and os.environ.get("OMP_NUM_THREADS") != "1"  # as joblib and Dask tell their workers
        and cores() > 1
    )


def in_parallel(*calls: Callable[[], Any], size: int) -> list[Any]:
    """Return the results of `calls`, which release the GIL and do not depend on each other.

    They run in parallel if `size`, the total number of items, is large enough and a core is free.
    Either way, the error that is raised is that of the first call that has one.
    """
    if size < LARGE or not has_spare_core():
        return [call() for call in calls]
    results: list[Any] = [None] * len(calls)
    errors: dict[int, BaseException] = {}

    def run(i: int) -> None:
        try:
            results[i] = calls[i]()
        except BaseException as error:
            errors[i] = error

    started = []
    for i in range(1, len(calls)):
        thread = threading.Thread(target=run, args=(i,), name="planum")
        try:
            thread.start()
            started.append(thread)
        except RuntimeError:  # the system has no thread left
            run(i)
    run(0)
    for thread in started:
        thread.join()
    if errors:
        raise errors[min(errors)]
    return results
