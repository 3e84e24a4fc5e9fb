"""The register of water hazard classes, as `import_substances` loaded it."""

from django.db import models

MAX_NAME_LENGTH = 2000
MAX_KEY_LENGTH = 200


class RegisterEntry(models.Model):
    """One substance under one of the register's numbers. A group's number covers several."""

    number = models.CharField(max_length=20, db_index=True)
    names = models.JSONField()  # by language
    # Empty where the register gives no class, as for what is "generally hazardous".
    hazard_class = models.CharField(max_length=4, blank=True)
    cas = models.CharField(max_length=12, blank=True)
    # Of all that the register says here, so that a second import can tell what changed.
    digest = models.CharField(max_length=64, unique=True)

    def __str__(self) -> str:
        return f"{self.number} {next(iter(self.names.values()))}"


class SearchKey(models.Model):
    """A folded name, synonym or CAS number of an entry."""

    entry = models.ForeignKey(RegisterEntry, models.CASCADE, related_name="keys")
    key = models.CharField(max_length=MAX_KEY_LENGTH, db_index=True)

    def __str__(self) -> str:
        return self.key
