"""Lanes share out a worker's threads, so that one slow channel never holds up the others."""

import logging
import threading
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass

logger = logging.getLogger(__name__)

# Set when this process is stopping: steps under way finish, and no further one starts.
closed = threading.Event()


@dataclass
class _Lane:
    threads: int = 0
    calls: int = 0


_lanes: defaultdict[str, _Lane] = defaultdict(_Lane)
_lock = threading.Lock()


def drain(lane: str, step: Callable[[], bool], *, width: int = 1) -> None:
    """Call step() until it returns False, unless `width` threads are in the lane already.

    Each call brings one thread. All calls for one lane must pass steps that do the same work,
    because a call that finds the lane full leaves its work to the threads inside.
    """
    with _lock:
        state = _lanes[lane]
        state.calls += 1
        if state.threads >= width:
            return
        state.threads += 1

    while not closed.is_set():
        calls_before = state.calls
        try:
            if step():
                continue
        except BaseException:
            if _leave(state, calls_before):
                raise
            logger.exception("A step in lane %s failed", lane)
        else:
            if _leave(state, calls_before):
                return
    with _lock:
        state.threads -= 1


def _leave(state: _Lane, calls_before: int) -> bool:
    """Refuse if a call came during the last step, which may have looked too early for its work."""
    with _lock:
        if state.calls != calls_before:
            return False
        state.threads -= 1
        return True
