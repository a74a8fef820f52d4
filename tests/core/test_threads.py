import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import pytest

from planum.core import threads
from planum.core.threads import LARGE, cores, has_spare_core, in_parallel


@pytest.fixture
def spare(monkeypatch):
    monkeypatch.setattr(threads, "has_spare_core", lambda: True)


def threads_used(size):
    return len(set(in_parallel(threading.get_ident, threading.get_ident, size=size)))


def test_only_large_work_is_shared(spare):
    assert (threads_used(LARGE - 1), threads_used(LARGE)) == (1, 2)
    assert in_parallel(lambda: "a", lambda: "b", lambda: "c", size=LARGE) == ["a", "b", "c"]


def test_the_first_calls_error_wins_even_if_it_comes_last(spare):
    failed = threading.Event()

    def first():
        assert failed.wait(60)
        raise KeyError

    def second():
        failed.set()
        raise ValueError

    with pytest.raises(KeyError):
        in_parallel(first, second, size=LARGE)


def test_without_a_thread_to_be_had(spare, monkeypatch):
    def refuse(self):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(threading.Thread, "start", refuse)
    assert threads_used(LARGE) == 1


def test_the_environment_sets_a_limit(monkeypatch):
    monkeypatch.delenv("PLANUM_THREADS", raising=False)
    every = cores()
    for text, expected in (("1", 1), ("0", every), ("many", every), ("9999", every)):
        monkeypatch.setenv("PLANUM_THREADS", text)
        assert cores() == expected
    monkeypatch.setenv("OMP_NUM_THREADS", "1")
    assert not has_spare_core()


def test_workers_take_no_second_core():
    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(threads_used, LARGE).result() == 1
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        assert pool.submit(has_spare_core).result() is False
