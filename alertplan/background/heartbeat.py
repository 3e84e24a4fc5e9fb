"""The proof, kept in the database, that some worker is sweeping."""

from datetime import datetime, timedelta

from alertplan.models import Heartbeat

ALIVE_FOR = timedelta(seconds=30)


def beat(now: datetime) -> None:
    Heartbeat.objects.bulk_create(
        [Heartbeat(pk=1, beat_at=now)],
        update_conflicts=True,
        unique_fields=["id"],
        update_fields=["beat_at"],
    )


def last_beat_at() -> datetime | None:
    return Heartbeat.objects.values_list("beat_at", flat=True).first()


def worker_is_alive(now: datetime, *, within: timedelta = ALIVE_FOR) -> bool:
    # abs(): after the clock is set back, a dead worker's last beat lies in the future.
    beat_at = last_beat_at()
    return beat_at is not None and abs(now - beat_at) <= within
