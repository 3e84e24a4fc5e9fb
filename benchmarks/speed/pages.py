"""How long the main pages take, with 1,000 and with 10,000 incidents stored."""

import json
import statistics
import time
from pathlib import Path

import requests

from tests.end_to_end.installation import staff
from tests.services.site import Site

SMALL, LARGE = 1000, 10_000
ROUNDS, WARM_UP = 40, 3
# A centre that gets every warning, and the secretariat, which sees all.
READERS = ("R7", "S")

FILL = """
import json
from django.test import Client
from alertplan.centres.models import Person
from benchmarks.speed import archive
from messaging.models import Incident
archive.fill({incidents})
sessions = dict()
for person in Person.objects.all():
    (client := Client()).force_login(person)
    sessions[person.centre.code] = client.cookies["sessionid"].value
print(json.dumps([sessions, Incident.objects.first().pk, Incident.objects.first().year]))
"""


def measure(folder: Path) -> dict[str, float]:
    small, large = (_p95_by_page(folder / str(count), count) for count in (SMALL, LARGE))
    return {
        "page_p95_ms": max(large.values()),
        "growth_10x": max(large[page] / small[page] for page in large),
        **{f"{page}_p95_ms_at_{SMALL}": value for page, value in small.items()},
        **{f"{page}_p95_ms_at_{LARGE}": value for page, value in large.items()},
    }


def _p95_by_page(folder: Path, incidents: int) -> dict[str, float]:
    """Of the reader for whom each page is slower."""
    folder.mkdir()
    site = Site(folder)
    site.serve().stop()
    staff(site, "rhine")
    filling = site.start(
        "alertplan", "shell", "--no-imports", "-c", FILL.format(incidents=incidents)
    )
    while filling.is_running:
        time.sleep(0.2)
    assert filling.wait() == 0, filling.log
    sessions, incident, year = json.loads(filling.log.splitlines()[-1])
    paths = {
        "home": "/",
        "incident": f"/incidents/{incident}/",
        "search": "/incidents/?q=diesel",
        "statistics": f"/statistics/{year - 1}/",
    }
    server = site.serve()
    try:
        return {
            page: max(_p95(site.url + path, sessions[reader]) for reader in READERS)
            for page, path in paths.items()
        }
    finally:
        server.kill()


def _p95(url: str, session: str) -> float:
    times = []
    with requests.Session() as browser:
        browser.trust_env = False
        browser.cookies["sessionid"] = session
        for _ in range(WARM_UP + ROUNDS):
            started_at = time.monotonic()
            answer = browser.get(url, allow_redirects=False, timeout=60)
            times.append((time.monotonic() - started_at) * 1000)
            assert answer.status_code == 200, (url, answer.status_code)
    return statistics.quantiles(times[WARM_UP:], n=20, method="inclusive")[-1]
