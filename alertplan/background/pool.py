"""Threads that outlive any error in their jobs.

ThreadPoolExecutor will not do: its queue has no bound, and it keeps a process from exiting for as
long as one job hangs.
"""

import logging
import queue
import threading
import time
from collections.abc import Callable

from django.db import connections

logger = logging.getLogger(__name__)

Job = Callable[[], object]
MOST_WAITING = 10_000


def run_guarded(job: Job) -> None:
    """Run a job as Django runs a request: errors are logged, and no connection is left to rot."""
    try:
        try:
            job()
        finally:
            connections.close_all()
    except BaseException:
        logger.exception("A background job failed: %r", job)


class Pool:
    def __init__(self, name: str, *, threads: int) -> None:
        self._jobs: queue.SimpleQueue[Job] = queue.SimpleQueue()
        self._stopping = threading.Event()
        self._threads = [
            threading.Thread(target=self._work, name=f"{name}-{number}", daemon=True)
            for number in range(threads)
        ]
        for thread in self._threads:
            thread.start()

    def submit(self, job: Job) -> None:
        if self._jobs.qsize() < MOST_WAITING:
            self._jobs.put(job)
        else:
            logger.warning("Too many jobs are waiting, so this one is left to the sweep: %r", job)

    def stop(self, *, grace_seconds: float) -> None:
        """Drop the jobs that wait, and give those under way some time to finish."""
        self._stopping.set()
        for _ in self._threads:
            self._jobs.put(lambda: None)
        deadline = time.monotonic() + grace_seconds
        for thread in self._threads:
            thread.join(max(0, deadline - time.monotonic()))

    def _work(self) -> None:
        while True:
            job = self._jobs.get()
            if self._stopping.is_set():
                return
            run_guarded(job)
