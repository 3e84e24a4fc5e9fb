"""From the start of a request to the mails and the webhook."""

import statistics
import time
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from pathlib import Path
from typing import Any

from benchmarks.mailbox import Mailbox
from benchmarks.speed import alertmanager
from forms_templates.renderings import typesetter
from tests.end_to_end.installation import staff
from tests.services.site import Site
from tests.services.waiting import wait_until
from tests.stand_ins.server import StandIn

ROUNDS, WARM_UP, BURST, RECIPIENTS = 21, 3, 20, 7
SANDOZ = {
    "river": "rhine",
    "km": 159,
    "bank": "left",
    "place": "Schweizerhalle",
    "event": ["accident"],
    "fish_kill": True,
    "discolouration": True,
    "substances": [{"name": "Disulfoton", "amount": 30, "unit": "t"}],
    "remarks": "Fire in a warehouse. The fire-fighting water has run into the river.",
}
FORM_AS_HTML = """
from django.template.loader import render_to_string
from messaging.models import Message
sheet = Message.objects.last().document.sheet
print(render_to_string("forms_templates/paper.html", {"sheet": sheet}))
"""


class Hook(StandIn):
    def __init__(self) -> None:
        super().__init__()
        self.times: list[float] = []

    def answer(self, request: Any) -> tuple[int, dict[str, str]]:
        self.times.append(time.monotonic())
        return 200, {}


class Rhine:
    def __init__(self, site: Site, mailbox: Mailbox) -> None:
        self.site, self.mailbox = site, mailbox
        self.token = staff(site, "rhine")["R1"]

    def warn(self, title: str = "Sandoz") -> float:
        """Returns when the request began."""
        started_at = time.monotonic()
        message = {"kind": "warning", "title": title, "report": SANDOZ}
        self.site.post("/api/v1/messages/", json=message, token=self.token).raise_for_status()
        return started_at

    def wait_for_mails(self, count: int) -> None:
        wait_until(lambda: len(self.mailbox.arrivals) >= count, f"{count} mails")
        assert all(b"application/pdf" in arrival.content for arrival in self.mailbox.arrivals)
        time.sleep(0.3)  # for the worker to finish its notes

    def one_warning(self) -> tuple[float, float]:
        """When the request began, and when the last mail came."""
        self.mailbox.arrivals.clear()
        started_at = self.warn()
        self.wait_for_mails(RECIPIENTS)
        return started_at, self.mailbox.arrivals[-1].at


def measure(folder: Path) -> dict[str, float]:
    mailbox = Mailbox()
    mailbox.start()
    with Hook() as hook:
        site = Site(folder, EMAIL_URL=mailbox.url, ALERTPLAN_WEBHOOK_ORIGINS=hook.url)
        try:
            server = site.serve()
            rhine = Rhine(site, mailbox)
            mail, render = _mail_and_render(rhine)
            burst, peak = _burst_and_peak(rhine, server.pid)
            memory = _resident_megabytes(server.pid)
            signal, yardstick = _signal_and_alertmanager(rhine, hook)
        finally:
            for process in site.processes:
                process.kill()
            mailbox.stop()
    return {
        "mail_vs_render": mail / render,
        "mail_ms": mail * 1000,
        "render_ms": render * 1000,
        "signal_vs_alertmanager": signal / yardstick,
        "signal_ms": signal * 1000,
        "alertmanager_ms": yardstick * 1000,
        "burst_p95_s": burst,
        "embedded_rss_mb": memory,
        "rss_during_burst_mb": peak,
    }


def _mail_and_render(rhine: Rhine) -> tuple[float, float]:
    """In turns, so that both meet the same machine."""
    rhine.one_warning()
    html, press = rhine.site.shell(FORM_AS_HTML), typesetter.press()
    mails, renders = [], []
    for _ in range(WARM_UP + ROUNDS):
        started_at, ended_at = rhine.one_warning()
        mails.append(ended_at - started_at)
        started_at = time.monotonic()
        press(html)
        renders.append(time.monotonic() - started_at)
    return statistics.median(mails[WARM_UP:]), statistics.median(renders[WARM_UP:])


def _signal_and_alertmanager(rhine: Rhine, hook: Hook) -> tuple[float, float]:
    """In turns too. Of two alerts in a row the second counts, which finds Alertmanager warm."""
    added = rhine.site.run("add_contact", "rhine/R2", "webhook", f"{hook.url}/alerts")
    assert added.returncode == 0, added.stderr
    signals, alerts = [], []
    with alertmanager.running(rhine.site.folder, rhine.mailbox) as alert:
        for number in range(WARM_UP + ROUNDS):
            hook.times.clear()
            started_at, _ended_at = rhine.one_warning()
            signals.append(hook.times[0] - started_at)
            alert(2 * number)
            alerts.append(alert(2 * number + 1))
    return statistics.median(signals[WARM_UP:]), statistics.median(alerts[WARM_UP:])


def _burst_and_peak(rhine: Rhine, pid: int) -> tuple[float, float]:
    peak = 0.0
    with ThreadPoolExecutor(1) as pool:
        burst = pool.submit(_burst, rhine)
        while not wait([burst], timeout=0.5).done:
            with suppress(OSError, IndexError):  # a process has just ended
                peak = max(peak, _resident_megabytes(pid))
    return burst.result(), peak


def _burst(rhine: Rhine) -> float:
    rhine.mailbox.arrivals.clear()
    titles = [f"burst-{number}-" for number in range(BURST)]
    with ThreadPoolExecutor(BURST) as officers:
        starts = list(officers.map(rhine.warn, titles))
    rhine.wait_for_mails(BURST * RECIPIENTS)
    waits = [
        max(a.at for a in rhine.mailbox.arrivals if title in a.mail["Subject"]) - started_at
        for title, started_at in zip(titles, starts, strict=True)
    ]
    return statistics.quantiles(waits, n=20, method="inclusive")[-1]


def _resident_megabytes(pid: int) -> float:
    """Of a process and all below it. Pages that they share count once for each."""
    status = Path(f"/proc/{pid}/status").read_text()
    own = int(status.partition("VmRSS:")[2].split()[0]) * 1024 / 1e6
    children = (file.read_text().split() for file in Path(f"/proc/{pid}/task").glob("*/children"))
    return own + sum(_resident_megabytes(int(child)) for some in children for child in some)
