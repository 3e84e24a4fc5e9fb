"""Files live in the database, so they commit with their message and every worker has them."""

from typing import Any

from django.db import models

from alertplan.centres.models import Centre
from forms_templates.sheets import Sheet


class WithoutPdf(models.Manager["Document"]):
    def get_queryset(self) -> models.QuerySet["Document"]:
        return super().get_queryset().defer("pdf")


class Document(models.Model):
    """A filled form, and its PDF once that is rendered."""

    class State(models.TextChoices):
        PENDING = "pending"
        READY = "ready"
        FAILED = "failed"

    filename = models.CharField(max_length=200)
    sheet_json = models.TextField()  # text, since jsonb would lose the order of the languages
    state = models.CharField(max_length=8, choices=State, default=State.PENDING)
    error = models.TextField(blank=True)
    attempts = models.PositiveIntegerField(default=0)
    leased_until = models.DateTimeField(null=True, blank=True)
    pdf = models.BinaryField(blank=True, default=b"")

    objects = WithoutPdf()

    class Meta:
        base_manager_name = "objects"

    def __str__(self) -> str:
        return self.filename

    def refresh_from_db(self, *args: Any, **options: Any) -> None:
        # The manager would leave the PDF out even where it is the field asked for.
        options.setdefault("from_queryset", Document.objects.defer(None))
        super().refresh_from_db(*args, **options)

    @property
    def sheet(self) -> Sheet:
        return Sheet.model_validate_json(self.sheet_json)


class WithoutContent(models.Manager["Attachment"]):
    def get_queryset(self) -> models.QuerySet["Attachment"]:
        return super().get_queryset().defer("content")


class Attachment(models.Model):
    """A photo or a lab report. It is uploaded first, and then named in a message."""

    centre = models.ForeignKey(Centre, models.PROTECT, related_name="+")
    name = models.CharField(max_length=200)
    content_type = models.CharField(max_length=100)
    size = models.PositiveIntegerField()
    content = models.BinaryField()
    uploaded_at = models.DateTimeField()

    objects = WithoutContent()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name
