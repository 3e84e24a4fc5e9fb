"""gunicorn, with the embedded worker inside its web process."""

import signal
import socket
import sys
from collections.abc import Callable

from django.conf import settings
from django.core.handlers.wsgi import WSGIHandler
from gunicorn.app.base import BaseApplication

from alertplan.background import worker

WEB_THREADS = 16


class WebServer(BaseApplication):  # type: ignore[misc]  # gunicorn has no annotations
    def __init__(
        self, listener: socket.socket, *, embeds_worker: bool, when_ready: Callable[[], None]
    ) -> None:
        self._options: dict[str, object] = {
            "bind": f"fd://{listener.detach()}",
            "worker_class": "gthread",
            # One process, so that every commit happens next to the worker that it wakes.
            "workers": 1 if embeds_worker else 2,
            "threads": WEB_THREADS,
            "preload_app": True,
            "graceful_timeout": settings.STOP_GRACE_SECONDS + 5,
            "loglevel": "warning",
            "control_socket_disable": True,
            "when_ready": lambda arbiter: when_ready(),
        }
        if embeds_worker:
            self._options |= {"post_worker_init": _start_worker, "worker_exit": _stop_worker}
        super().__init__()

    def load_config(self) -> None:
        for name, value in self._options.items():
            self.cfg.set(name, value)

    def load(self) -> WSGIHandler:
        from alertplan.wsgi import application

        return application


def _start_worker(web_process: object) -> None:
    # Ctrl-C would arrive twice, from the terminal and from gunicorn as SIGQUIT, and the second
    # could cut short the orderly stop that the first began.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # gunicorn's own handler takes a lock, which the code that it interrupts may be holding.
    signal.signal(signal.SIGQUIT, lambda *_: sys.exit(0))
    worker.Worker().start()


def _stop_worker(arbiter: object, web_process: object) -> None:
    if running := worker.in_this_process():
        running.stop()
