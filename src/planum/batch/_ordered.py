"""Mapping over an Executor in order and in constant memory."""

from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from typing import Any, TypeVar

from planum.core.outside import memory_errors
from planum.core.threads import cores
from planum.graph import InputTypeError

_Key = TypeVar("_Key")
_Result = TypeVar("_Result")


def require_executor(executor: object) -> None:
    if not (
        executor is None or isinstance(executor, Executor) or hasattr(executor, "get_executor")
    ):
        raise InputTypeError(
            f"executor must be a concurrent.futures.Executor or a Dask Client, not {executor!r}"
        )


@contextmanager
def running(executor: Any, threads: int | None = None) -> Iterator[tuple[Executor, int]]:
    """Yield the executor, or else a temporary thread pool, and how many tasks keep it busy."""
    if executor is None:
        threads = threads or cores()
        with ThreadPoolExecutor(threads, "planum") as pool:
            yield pool, 2 * threads + 2
        return
    if hasattr(executor, "get_executor"):
        executor = executor.get_executor(pure=False)  # or equal tasks would share one future
    client: Any = getattr(executor, "_client", None)
    workers = sum(client.nthreads().values()) if hasattr(client, "nthreads") else 0
    yield executor, 4 * max(workers, getattr(executor, "_max_workers", 0) or cores())


def in_order(
    executor: Executor,
    window: int,
    function: Callable[..., _Result],
    tasks: Iterable[tuple[_Key, tuple[Any, ...]]],
) -> Generator[tuple[_Key, _Result], None, None]:
    """Yield (key, function(*arguments)) for each (key, arguments). Keys stay in this process.

    If `tasks` fails, the results before the failure still come first.
    """
    pending: deque[tuple[_Key, Future[_Result]]] = deque()
    tasks = iter(tasks)
    failure = None
    try:
        while True:
            try:
                key, arguments = next(tasks)
            except StopIteration:
                break
            except Exception as error:
                failure = error
                break
            with memory_errors():
                pending.append((key, executor.submit(function, *arguments)))
            while pending and (len(pending) >= window or pending[0][1].done()):
                yield _first(pending)
        while pending:
            yield _first(pending)
        if failure is not None:
            raise failure
    finally:
        for _, future in pending:
            future.cancel()


def _first(pending: deque[tuple[_Key, Future[_Result]]]) -> tuple[_Key, _Result]:
    key, future = pending[0]
    while not future.done():
        wait([future], 0.2)  # on Windows, Ctrl-C cannot interrupt a wait without a timeout
    pending.popleft()
    return key, future.result()
