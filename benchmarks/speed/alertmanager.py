"""The yardstick for a signal: Debian's Prometheus Alertmanager, from request to mail."""

import json
import statistics
import time
from pathlib import Path

import requests

from benchmarks.mailbox import Mailbox
from tests.services.process import Process
from tests.services.waiting import HOST, free_port, is_listening, wait_until


def median_seconds(folder: Path, mailbox: Mailbox, *, rounds: int) -> float:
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
        times = [_one_alert(f"http://{HOST}:{port}", mailbox, n) for n in range(rounds + 3)]
        return statistics.median(times[3:])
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
