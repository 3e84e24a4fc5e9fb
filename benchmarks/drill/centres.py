"""The people in the drill. They know only what the API answers and what their mailboxes hold."""

import re
import time
from collections import defaultdict
from dataclasses import dataclass, field

import requests

from benchmarks.drill.installation import Installation
from benchmarks.mailbox import Arrival

RHINE = ("R6", {"river": "rhine", "km": 800})
# Dresden relays it.
ELBE = ("L1", {"river": "elbe", "km": 762, "km_system": "cz"})
# Who must get the warning, and which of them must confirm it.
EXPECTED = {
    "R6": ({"r7", "s"}, {"r7"}),
    "L1": ({"e1", "ikse", "mzp", "e2", "h1", "e3", "gmlz"}, {"e1", "e2", "h1", "e3"}),
}
ONE_RELAYED_IN = 20


@dataclass
class Filed:
    sender: str
    first_tried_at: float
    tries: int = 0
    accepted_at: float | None = None
    heard_by: dict[str, float] = field(default_factory=dict)  # and when first
    repeated_to: set[str] = field(default_factory=set)

    @property
    def is_done(self) -> bool:
        recipients, confirmers = EXPECTED[self.sender]
        return self.heard_by.keys() >= recipients and self.repeated_to >= confirmers


class Centres:
    def __init__(self, installation: Installation) -> None:
        self.site, self.mailbox, self.tokens, _faults = installation
        self.filed: dict[int, Filed] = {}
        self.copies: defaultdict[str, list[Arrival]] = defaultdict(list)  # by Message-ID
        self.to_confirm: set[str] = set()
        self._letters_by_link: defaultdict[str, set[str]] = defaultdict(set)
        self._read = 0

    @property
    def done(self) -> int:
        return sum(filed.is_done for filed in list(self.filed.values()))

    def file(self, number: int) -> None:
        """Tries until it is accepted, under one key, as a careful client would."""
        sender, report = ELBE if number % ONE_RELAYED_IN == 1 else RHINE
        filed = self.filed[number] = Filed(sender, time.monotonic())
        message = {"kind": "warning", "title": f"drill-{number}-", "report": report}
        options = {"headers": {"Idempotency-Key": f"drill-{number}"}, "token": self.tokens[sender]}
        while filed.accepted_at is None and time.monotonic() < filed.first_tried_at + 120:
            filed.tries += 1
            if self._post("/api/v1/messages/", json=message, **options):
                filed.accepted_at = time.monotonic()
            else:
                time.sleep(0.5)

    def attend(self) -> None:
        """Read the new mail. A centre stays silent until it gets the repeat, and then confirms."""
        for arrival in self.mailbox.arrivals[self._read :]:
            self._read += 1
            self._take(arrival)
        for link in list(self.to_confirm):
            if self._post(link, data={"outcome": "understood"}, allow_redirects=False):
                self.to_confirm.remove(link)

    def _take(self, arrival: Arrival) -> None:
        letter = arrival.mail["Message-ID"].strip()
        self.copies[letter].append(arrival)
        text = arrival.mail.get_body(("plain",)).get_content()
        number = re.search(r"drill-(\d+)-", arrival.mail["Subject"])
        has_form = any(part.get_content_type() == "application/pdf" for part in arrival.mail.walk())
        if number is None or not has_form:
            return
        filed, centre = self.filed[int(number[1])], arrival.address.partition("@")[0]
        link = re.search(r"/c/[\w-]+/", text)
        recipients, confirmers = EXPECTED[filed.sender]
        # The sender gets forms too: the confirmations.
        if centre in recipients and (link or centre not in confirmers):
            filed.heard_by.setdefault(centre, arrival.at)
        if link:
            self._letters_by_link[link[0]].add(letter)
            if len(self._letters_by_link[link[0]]) > 1:
                filed.repeated_to.add(centre)
                self.to_confirm.add(link[0])

    def _post(self, path: str, **options: object) -> bool:
        try:
            return self.site.post(path, **options).status_code in (201, 200, 302)
        except requests.RequestException:
            return False
