"""One run of the drill, and its verdict."""

import json
import statistics
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import cycle
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks.drill.centres import Centres
from benchmarks.drill.installation import Fault, installation

MODES = ("celery", "embedded")
SECONDS_BETWEEN_MESSAGES = 0.6
# Each unconfirmed warning is repeated every few seconds here, which a slow machine would drown in.
MOST_UNDER_WAY, LONGEST_PAUSE_SECONDS = 60, 10
RESUMES_WITHIN_SECONDS = 60
PATIENCE_SECONDS = 180
# How long a worker may take from a mail server's "OK" to its note of it.
MID_SEND_SECONDS = 5

STORED = """
import json
from messaging.models import Incident, JournalEntry
noted = JournalEntry.objects.filter(event="interrupted").count()
print(json.dumps({"incidents": Incident.objects.count(), "interruptions": noted}))
"""


class Spell(NamedTuple):
    fault: Fault
    began_at: float
    mended_at: float


def run(mode: str, *, messages: int, fault_seconds: float, pause_seconds: float) -> dict[str, Any]:
    """Every fault happens at least once, and they go round until the last message is filed."""
    with (
        tempfile.TemporaryDirectory(prefix="alertplan-drill-") as folder,
        installation(Path(folder), with_celery=mode == "celery") as system,
        ThreadPoolExecutor(64) as officers,
    ):
        centres, started_at = Centres(system), time.monotonic()
        one_round = len(system.faults) * (fault_seconds + pause_seconds)
        interval = max(SECONDS_BETWEEN_MESSAGES, one_round / messages)

        def file_all() -> None:
            for number in range(messages):
                officers.submit(centres.file, number)
                time.sleep(interval)
                _wait_for_room(centres)

        def break_things() -> list[Spell]:
            spells: list[Spell] = []
            for fault in cycle(system.faults):
                if filing.done() and len(spells) >= len(system.faults):
                    break
                time.sleep(pause_seconds)
                began_at = time.monotonic()
                fault.begin()
                time.sleep(fault_seconds)
                fault.mend()
                spells.append(Spell(fault, began_at, time.monotonic()))
            # Something must be under way for the last fault's recovery to be seen.
            centres.file(messages)
            return spells

        filing = officers.submit(file_all)
        breaking = officers.submit(break_things)
        progress, progressed_at = 0, time.monotonic()
        while not breaking.done() or time.monotonic() < progressed_at + PATIENCE_SECONDS:
            centres.attend()
            done = centres.done
            if done > progress:
                progress, progressed_at = done, time.monotonic()
            if breaking.done() and done == len(centres.filed):
                break
            time.sleep(0.2)
        stored = json.loads(system.site.shell(STORED))
        return _verdict(centres, breaking.result(), stored) | {
            "seconds": round(time.monotonic() - started_at)
        }


def _wait_for_room(centres: Centres) -> None:
    until = time.monotonic() + LONGEST_PAUSE_SECONDS
    while len(centres.filed) - centres.done >= MOST_UNDER_WAY and time.monotonic() < until:
        time.sleep(0.2)


def _verdict(centres: Centres, spells: list[Spell], stored: dict[str, int]) -> dict[str, Any]:
    filed, arrivals = centres.filed, centres.mailbox.arrivals
    problems = [f"message {n} is not done: {one}" for n, one in filed.items() if not one.is_done]
    if stored["incidents"] != len(filed):
        problems.append(f"{len(filed)} messages made {stored['incidents']} incidents")

    doubled = [copy for copies in centres.copies.values() for copy in copies[:-1]]
    crashes = [spell for spell in spells if spell.fault.may_double]
    problems += [
        f"a mail to {copy.address} came twice with no crash to explain it"
        for copy in doubled
        if not any(s.began_at - MID_SEND_SECONDS <= copy.at <= s.mended_at for s in crashes)
    ]

    resumed: dict[str, float] = {}
    for fault, _began_at, mended_at in spells:
        wait = min((a.at - mended_at for a in arrivals if a.at >= mended_at), default=float("inf"))
        resumed[fault.name] = max(resumed.get(fault.name, 0), round(wait, 1))
    problems += [
        f"{n}: no mail for {s} s" for n, s in resumed.items() if s > RESUMES_WITHIN_SECONDS
    ]

    outages = [spell for spell in spells if not spell.fault.lets_us_file]
    problems += [
        f"message {number} was refused while web and database were up"
        for number, one in filed.items()
        if one.tries > 1
        and not any(
            s.began_at <= (one.accepted_at or s.began_at) and one.first_tried_at <= s.mended_at + 1
            for s in outages
        )
    ]
    redis_down = [
        spell for spell in spells if spell.fault.name in ("Redis stopped", "Redis frozen")
    ]
    waits = [
        max(one.heard_by.values()) - one.first_tried_at for one in filed.values() if one.heard_by
    ] or [0]
    return {
        "messages": len(filed),
        "faults": len(spells),
        "mails": len(arrivals),
        "deadlines_fired": sum(len(one.repeated_to) for one in filed.values()),
        "doubles": len(doubled),
        "interruptions_in_journal": stored["interruptions"],
        "filed_with_redis_down": sum(
            s.began_at <= one.first_tried_at and (one.accepted_at or s.mended_at) < s.mended_at
            for s in redis_down
            for one in filed.values()
        ),
        "median_warning_seconds": round(statistics.median(waits)),
        "slowest_warning_seconds": round(max(waits)),
        "seconds_to_next_mail": resumed,
        "problems": problems,
    }
