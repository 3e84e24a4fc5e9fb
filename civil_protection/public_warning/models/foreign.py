from django.db import models

from civil_protection.public_warning.cap.reading import MAX_ID_LENGTH


class ForeignWarning(models.Model):
    """A CAP message of another issuer, with CAP's own values. The words are its gravest block's."""

    sender = models.CharField(max_length=MAX_ID_LENGTH)
    identifier = models.CharField(max_length=MAX_ID_LENGTH)
    bare_identifier = models.CharField(max_length=MAX_ID_LENGTH)  # as references name it
    sent_at = models.DateTimeField()
    status = models.CharField(max_length=8)
    msg_type = models.CharField(max_length=8)
    scope = models.CharField(max_length=10)

    severity = models.CharField(max_length=8)
    categories = models.JSONField(default=list)  # "Met" is weather
    language = models.CharField(max_length=35)
    sender_name = models.TextField(blank=True)
    event = models.TextField(blank=True)
    headline = models.TextField(blank=True)
    description = models.TextField(blank=True)
    instruction = models.TextField(blank=True)
    onset_at = models.DateTimeField(null=True, blank=True)
    expires_at = models.DateTimeField(null=True, blank=True, db_index=True)

    area_name = models.TextField(blank=True)
    keys = models.JSONField(default=list)  # regional keys of 12 digits
    outline = models.JSONField(null=True, blank=True)  # a GeoJSON geometry

    imported_at = models.DateTimeField()

    class Meta:
        ordering = ["-sent_at", "-id"]
        constraints = [
            models.UniqueConstraint(
                fields=["sender", "identifier", "sent_at"], name="a_foreign_warning_once"
            )
        ]

    def __str__(self) -> str:
        return self.headline or self.event or self.identifier


class Supersession(models.Model):
    """An update or cancel names an earlier message, which may arrive later or never."""

    by = models.ForeignKey(ForeignWarning, models.CASCADE, related_name="supersessions")
    sender = models.CharField(max_length=MAX_ID_LENGTH)
    bare_identifier = models.CharField(max_length=MAX_ID_LENGTH, db_index=True)

    def __str__(self) -> str:
        return self.bare_identifier


class Feed(models.Model):
    """How the polling of one of the operator's feeds stands."""

    url = models.CharField(max_length=500, unique=True)
    due_at = models.DateTimeField()
    read_at = models.DateTimeField(null=True, blank=True)
    problem = models.TextField(blank=True)
    fetched = models.JSONField(default=list)  # the entries that need not be fetched again

    class Meta:
        ordering = ["url"]

    def __str__(self) -> str:
        return self.url
