from django.db import models

from alertplan.centres.models import Centre
from messaging.models.append_only import AppendOnly
from messaging.models.incident import Incident
from messaging.models.message import Message


class JournalEntry(AppendOnly):
    """Something that happened: an event code and its details, put into words on display."""

    incident = models.ForeignKey(Incident, models.PROTECT, related_name="journal")
    event = models.CharField(max_length=32)
    details = models.JSONField(default=dict)
    centre = models.ForeignKey(Centre, models.PROTECT, related_name="+")
    other = models.ForeignKey(Centre, models.PROTECT, null=True, blank=True, related_name="+")
    message = models.ForeignKey(Message, models.PROTECT, null=True, blank=True, related_name="+")
    person_name = models.CharField(max_length=150, blank=True)
    is_internal = models.BooleanField(default=False)  # for its centre and the secretariat only
    happened_at = models.DateTimeField()
    recorded_at = models.DateTimeField()
    corrects = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, related_name="corrections"
    )

    class Meta:
        ordering = ["happened_at", "id"]

    def __str__(self) -> str:
        return f"{self.incident.reference} {self.event}"
