"""The yardstick for a signal: Debian's Prometheus Alertmanager, from request to mail."""

import json
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

import requests

from benchmarks.mailbox import Mailbox
from tests.services.process import Process
from tests.services.waiting import HOST, free_port, is_listening, wait_until


@contextmanager
def running(folder: Path, mailbox: Mailbox) -> Iterator[Callable[[int], float]]:
    """Gives the function that raises alert number n, and returns the seconds to its mail."""
    port = free_port()
    server = Process(
        [
            "prometheus-alertmanager",
            f"--config.file={_configuration(folder, mailbox)}",
            f"--storage.path={folder / 'alertmanager'}",
            f"--web.listen-address={HOST}:{port}",
            "--cluster.listen-address=",
        ],
        folder=folder,
    )
    try:
        server.wait_for(lambda: is_listening(port), "it listened")
        yield partial(_one_alert, f"http://{HOST}:{port}", mailbox)
    finally:
        server.kill()


def _configuration(folder: Path, mailbox: Mailbox) -> Path:
    mail = {"to": "duty@monitor.example", "from": "alerts@monitor.example", "require_tls": False}
    receiver = {"name": "duty", "email_configs": [mail | {"smarthost": f"{HOST}:{mailbox.port}"}]}
    route = {"receiver": "duty", "group_by": ["alertname"], "group_wait": "0s"}
    path = folder / "alertmanager.json"
    path.write_text(json.dumps({"route": route, "receivers": [receiver]}))
    return path


def _one_alert(url: str, mailbox: Mailbox, number: int) -> float:
    seen = len(mailbox.arrivals)
    with requests.Session() as session:
        session.trust_env = False
        started_at = time.monotonic()
        alert = [{"labels": {"alertname": f"spill-{number}"}}]
        session.post(f"{url}/api/v2/alerts", json=alert, timeout=10).raise_for_status()
    return wait_until(lambda: mailbox.arrivals[seen:], "its mail")[0].at - started_at
