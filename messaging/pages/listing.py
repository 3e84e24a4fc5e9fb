"""Incidents as rows of a list."""

from collections.abc import Iterable
from typing import NamedTuple

from django.db.models import prefetch_related_objects

from alertplan.centres.models import Person
from messaging import access
from messaging.models import Incident, Message
from rivers.vocabulary import REPORTS


class Row(NamedTuple):
    incident: Incident
    report: Message | None  # the latest that the reader has


def rows(incidents: Iterable[Incident], reader: Person) -> list[Row]:
    """With the same few queries however many there are."""
    incidents = list(incidents)
    prefetch_related_objects(incidents, "holdings__centre")
    reports = access.messages(reader).filter(incident__in=incidents, kind__in=REPORTS)
    latest = {report.incident_id: report for report in reports.prefetch_related("plan_version")}
    return [Row(incident, latest.get(incident.pk)) for incident in incidents]
