from django.db import models

from messaging.models import Message


class Keywords(models.Model):
    """What a message can be found by. Derived, and made when its incident `needs_tally`.

    It is kept for each message, so that nobody finds an incident by words that they may not read.
    """

    message = models.OneToOneField(Message, models.CASCADE, primary_key=True)
    words = models.TextField()
    substances = models.TextField(blank=True)
    river = models.TextField(blank=True)

    class Meta:
        verbose_name_plural = "keywords"

    def __str__(self) -> str:
        return str(self.message)
