from django.db import models
from django.urls import reverse
from django.utils.crypto import get_random_string

from alertplan.centres.models import Centre
from messaging.inbound.models import Arrival
from messaging.models import Attachment, Incident, Message
from messaging.models.recipient import CODE_ALPHABET


def new_code() -> str:
    return "-".join(get_random_string(4, CODE_ALPHABET) for _ in range(3))  # 50 bits


class Kit(models.Model):
    """A centre's fallback code, and when its kit is to be mailed next."""

    centre = models.OneToOneField(Centre, models.CASCADE, related_name="kit")
    code = models.CharField(max_length=14, default=new_code)
    digest = models.CharField(max_length=64, blank=True)  # of all that a kit is made from
    stale_since = models.DateTimeField(null=True, blank=True)
    due_at = models.DateTimeField(null=True, blank=True)
    mailed_at = models.DateTimeField(null=True, blank=True)

    def __str__(self) -> str:
        return f"kit of {self.centre}"


class Paper(models.Model):
    """A message that was written without the platform, as it was read or typed. Not checked."""

    centre = models.ForeignKey(Centre, models.PROTECT, related_name="papers")
    kind = models.CharField(max_length=32, blank=True)
    incident = models.ForeignKey(Incident, models.PROTECT, null=True, blank=True, related_name="+")
    is_exercise = models.BooleanField(default=False)
    title = models.TextField(blank=True)
    report = models.JSONField(default=dict, blank=True)  # an empty field changes nothing
    sent_at_text = models.TextField(blank=True)
    sent_by = models.TextField(blank=True)
    recipients = models.JSONField(default=list, blank=True)  # the codes that the form names
    # False if it went to the platform alone, so that those recipients do not have it.
    has_gone_out = models.BooleanField(default=True)

    scan = models.ForeignKey(Attachment, models.PROTECT, null=True, blank=True, related_name="+")
    scan_pages = models.PositiveSmallIntegerField(default=0)
    arrival = models.ForeignKey(Arrival, models.SET_NULL, null=True, blank=True, related_name="+")
    begun_at = models.DateTimeField()
    entered_as = models.ForeignKey(Message, models.PROTECT, null=True, blank=True, related_name="+")

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"paper {self.pk} of {self.centre}"

    def get_absolute_url(self) -> str:
        return reverse("paper", args=[self.pk])
