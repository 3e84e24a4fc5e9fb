"""One alert per episode, repeated until a person acknowledges it. The deadline is a column."""

from datetime import datetime, timedelta

from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from alertplan.centres.models import Person
from alertplan.centres.permissions import require, takes_part_in_a_plan
from messaging.delivery import outbox
from messaging.intervals import after
from messaging.measurements import judging, letters, values
from messaging.measurements.drafting import prepare_report
from messaging.measurements.judging import Run
from messaging.measurements.models import Episode, Station
from messaging.measurements.values import Sample
from rivers.plan_store import current_version
from rivers.schema.plan import Plan
from rivers.thresholds.limits import Threshold, threshold_of


def recent_since(plan: Plan, now: datetime) -> datetime:
    return now - timedelta(hours=plan.thresholds.alert_within_hours)


def episodes_for(person: Person) -> QuerySet[Episode]:
    """Those of the person's plan. An operator or a service has none."""
    if person.centre is None or not takes_part_in_a_plan(person):
        return Episode.objects.none()
    found = Episode.objects.filter(station__plan=person.centre.plan)
    return found.select_related("station", "centre", "draft", "acknowledged_by")


def waiting_for(person: Person) -> QuerySet[Episode]:
    """What the person's centre has to acknowledge. The secretariat watches over all."""
    waiting = episodes_for(person).filter(acknowledged_at=None, draft__sent_as=None)
    return waiting if person.is_secretariat else waiting.filter(centre=person.centre_id)


def may_acknowledge(person: Person, episode: Episode) -> bool:
    if person.centre is None or person.centre.plan != episode.centre.plan:
        return False
    return person.centre == episode.centre or person.is_secretariat


def review(station: Station, alarming: set[str], plan: Plan, *, now: datetime) -> list[Episode]:
    """Bring a locked station's episodes up to date with its values, and return the new ones.

    It starts from the values every time, so neither their order of arrival nor a repeat matters.
    """
    since = recent_since(plan, now)
    horizon = since - judging.SILENCE
    lately = station.episodes.filter(centre=station.centre, last_beyond_at__gte=horizon)
    running = lately.filter(ended_at=None).values_list("parameter", flat=True)
    opened = []
    for parameter in sorted(alarming.union(running)):
        if not (threshold := threshold_of(plan, parameter)):
            continue
        for run in judging.runs(threshold.limit, values.samples(station, threshold, horizon)):
            overlapping = lately.filter(
                parameter=parameter,
                started_at__lte=run.last_beyond_at,
                last_beyond_at__gte=run.started_at,
            )
            if known := next((one for one in overlapping if _still_holds(one, threshold)), None):
                _extend(known, run)
            elif run.last_beyond_at >= since:
                opened.append(_open(station, threshold, run, plan, now))
    return opened


def due(now: datetime) -> QuerySet[Episode]:
    return Episode.objects.filter(repeat_at__lte=now)


@transaction.atomic
def repeat(episode: Episode, *, now: datetime) -> None:
    _lock(episode)
    if episode.repeat_at is None or episode.repeat_at > now:
        return  # an acknowledgement or another worker was first
    if episode.is_waiting:
        plan = current_version(episode.station.plan).plan
        episode.repeats += 1
        episode.repeat_at = _next_repeat(plan, now)
        letters.post_alert(episode, plan, now=now)
    else:
        episode.repeat_at = None
    episode.save(update_fields=["repeats", "repeat_at"])


@transaction.atomic
def acknowledge(episode: Episode, *, by: Person, now: datetime) -> None:
    """Stop the repeats. The first acknowledgement is the one that is kept."""
    require(
        may_acknowledge(by, episode),
        _("Only %s or the secretariat can acknowledge this alert.") % episode.centre,
    )
    _lock(episode)
    if episode.acknowledged_at is None:
        episode.acknowledged_at, episode.acknowledged_by, episode.repeat_at = now, by, None
        episode.save(update_fields=["acknowledged_at", "acknowledged_by", "repeat_at"])
        outbox.withdraw(letters.topic(episode))


def _open(station: Station, threshold: Threshold, run: Run, plan: Plan, now: datetime) -> Episode:
    episode = Episode(
        station=station,
        centre=station.centre,
        parameter=threshold.parameter,
        names=plan.thresholds.parameters[threshold.parameter].names,
        limit_json=threshold.limit.model_dump(mode="json"),
        is_binding=plan.thresholds.binding,
        is_unverified=threshold.unverified,
        started_at=run.started_at,
        last_beyond_at=run.last_beyond_at,
        ended_at=run.ended_at,
        alerted_at=now,
        repeat_at=_next_repeat(plan, now),
    )
    _set_worst(episode, run.worst)
    episode.draft = prepare_report(episode, now=now)
    episode.save()
    letters.post_alert(episode, plan, now=now)
    return episode


def _still_holds(episode: Episode, threshold: Threshold) -> bool:
    """An alert on a value that was taken back has told nobody of the true one."""
    at = episode.worst_at
    stored = values.samples(episode.station, threshold, at, at + timedelta(seconds=1))
    return Sample(at, episode.worst) in stored


def _extend(episode: Episode, run: Run) -> None:
    episode.started_at = min(episode.started_at, run.started_at)
    episode.last_beyond_at, episode.ended_at = run.last_beyond_at, run.ended_at
    so_far = Sample(episode.worst_at, episode.worst)
    _set_worst(episode, judging.worse(episode.limit, so_far, run.worst))
    # Only these, or an acknowledgement of this very moment would be undone.
    course = ["started_at", "last_beyond_at", "ended_at"]
    episode.save(update_fields=[*course, "worst_number", "worst_qualifier", "worst_at"])


def _set_worst(episode: Episode, sample: Sample) -> None:
    episode.worst_at = sample.at
    episode.worst_number, episode.worst_qualifier = (
        str(sample.number.value),
        sample.number.qualifier,
    )


def _next_repeat(plan: Plan, now: datetime) -> datetime:
    return after(now, hours=plan.procedure.confirmation.within_hours)


def _lock(episode: Episode) -> None:
    episode.refresh_from_db(from_queryset=Episode.objects.select_for_update(no_key=True))
