"""Threads that outlive any error in their jobs.

ThreadPoolExecutor will not do: its queue has no bound, and it keeps a process from exiting for as
long as one job hangs.
"""

import logging
import os
import queue
import threading
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, partial

from django.db import close_old_connections, connections

logger = logging.getLogger(__name__)

Job = Callable[[], object]
MOST_WAITING = 10_000
MOST_WATCHES = 1000  # far more than a process has threads to watch, so that none ever waits


def run_guarded(job: Job) -> None:
    """Run a job as Django runs a request: errors are logged, and no connection is left to rot."""
    try:
        try:
            job()
        finally:
            close_old_connections()
    except BaseException:
        logger.exception("A background job failed: %r", job)


class Pool:
    """A job goes to the thread that came free last, whose connection and caches are warm."""

    def __init__(self, name: str, *, threads: int) -> None:
        self._name, self._most_threads = name, threads
        self._threads: list[threading.Thread] = []
        self._idle: list[queue.SimpleQueue[Job | None]] = []
        self._waiting: deque[Job] = deque()
        self._is_stopping = False
        self._lock = threading.Lock()

    def submit(self, job: Job) -> None:
        with self._lock:
            if self._is_stopping:
                return
            if self._idle:
                self._idle.pop().put(job)
            elif len(self._threads) < self._most_threads:
                name = f"{self._name}-{len(self._threads)}"
                thread = threading.Thread(target=self._work, args=[job], name=name, daemon=True)
                thread.start()
                self._threads.append(thread)
            elif len(self._waiting) < MOST_WAITING:
                self._waiting.append(job)
            else:
                logger.warning("Too many jobs are waiting, so this is left to the sweep: %r", job)

    def stop(self, *, grace_seconds: float) -> None:
        """Drop the jobs that wait, and give those under way some time to finish."""
        with self._lock:
            self._is_stopping = True
            for inbox in self._idle:
                inbox.put(None)
        deadline = time.monotonic() + grace_seconds
        for thread in self._threads:
            thread.join(max(0, deadline - time.monotonic()))

    def _work(self, job: Job | None) -> None:
        inbox: queue.SimpleQueue[Job | None] = queue.SimpleQueue()
        while job:
            run_guarded(job)
            with self._lock:
                if self._is_stopping:
                    break
                if self._waiting:
                    inbox.put(self._waiting.popleft())
                else:
                    self._idle.append(inbox)
            job = inbox.get()
        connections.close_all()


def shared(name: str, *, threads: int) -> Pool:
    """One for each process, since threads do not survive a fork."""
    return _pool_of(os.getpid(), name, threads)


@cache
def _pool_of(pid: int, name: str, threads: int) -> Pool:
    return Pool(name, threads=threads)


@contextmanager
def alongside(watch: Callable[[threading.Event], object]) -> Iterator[None]:
    """Run `watch` on another thread. Its event is set when the block has ended.

    Starting a new thread would make the block wait its turn behind every busy one.
    """
    ended = threading.Event()
    shared("watch", threads=MOST_WATCHES).submit(partial(watch, ended))
    try:
        yield
    finally:
        ended.set()
