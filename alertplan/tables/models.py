import uuid

from django.conf import settings
from django.db import models


class Upload(models.Model):
    """A file between its preview and its import."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    person = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    page = models.CharField(max_length=200)  # so that no other page's import can be given it
    name = models.CharField(max_length=255)
    content = models.BinaryField()
    options = models.JSONField(default=dict)
    uploaded_at = models.DateTimeField()

    def __str__(self) -> str:
        return self.name
