"""Short ways to deliver values. The clock starts on 10.03.2026 at 09:00 CET."""

import io
from datetime import timedelta

from django.utils import timezone

from messaging.measurements import intake
from messaging.measurements.entries import Entry

HEADER = "Station;Time;Parameter;Value;Unit"


def measures(desk, value, *, hours_ago=0, station="worms", parameter="cadmium", unit="µg/l"):
    now = timezone.now()
    entry = Entry(station, (now - timedelta(hours=hours_ago)).isoformat(), parameter, value, unit)
    return intake.take_in([entry], desk.river.plan, by=desk.person, now=now)


def imports(desk, *lines, **options):
    """Lines of text, or one file."""
    file = io.BytesIO("\n".join(lines).encode()) if isinstance(lines[0], str) else lines[0]
    return intake.import_file(
        file, desk.river.plan, name="lab.csv", by=desk.person, now=timezone.now(), **options
    )
