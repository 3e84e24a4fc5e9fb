"""The fixed terms of public warning: levels, audiences, kinds of station and siren signals."""

from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy


class Level(models.IntegerChoices):
    """The lower the number, the higher the level."""

    HIGH = 1, _("Level I, high: official danger announcement")
    MEDIUM = 2, _("Level II, medium: official danger notice")
    LOW = 3, _("Level III, low: danger information")

    @property
    def numeral(self) -> str:
        return "I" * self.value

    @property
    def severity(self) -> str:
        return {1: "Extreme", 2: "Severe", 3: "Minor"}[self.value]

    @property
    def tone(self) -> str:
        return {1: "danger", 2: "warn", 3: "info"}[self.value]


CRITERIA = {
    Level.HIGH: _(
        "Lives are in danger, now or very soon, and normal life cannot go on. For example: a "
        "nuclear accident, a large toxic cloud, an attack on many people."
    ),
    Level.MEDIUM: _(
        "Health is at risk or serious damage may follow, and normal life is much disturbed. For "
        "example: a large water pollution, a threat to drinking water, a flood."
    ),
    Level.LOW: _(
        "Everyday life is disturbed, or people notice something unusual, but no real danger is "
        "expected. For example: smog, a storm, an old bomb that has to be defused."
    ),
}


class Audience(models.TextChoices):
    APPS = "apps", _("mobile apps")
    REGIONAL_MEDIA = "regional_media", _("regional media")
    SUPRAREGIONAL_MEDIA = "supraregional_media", _("supra-regional media")
    INFRASTRUCTURE = "infrastructure", _("critical infrastructure")
    DEVICES = "devices", _("warning devices (sirens)")


class StationKind(models.TextChoices):
    MUNICIPALITY = "municipality", _("municipality")
    DRAFTING = "drafting", _("drafting station")
    FULL = "full", _("full station")
    FEDERAL = "federal", _("federal warning centre")


class Mode(models.TextChoices):
    ACTUAL = "actual", _("real warning")
    EXERCISE = "exercise", _("exercise")
    TEST = "test", _("test")


class Kind(models.TextChoices):
    WARNING = "warning", _("warning")
    UPDATE = "update", pgettext_lazy("civil protection", "follow-up")
    ALL_CLEAR = "all_clear", _("all-clear")


class Manner(models.TextChoices):
    ORAL = "oral", _("in person")
    TELEPHONE = "telephone", _("by telephone")
    WRITTEN = "written", _("in writing")


class Signal(models.TextChoices):
    TEST = "test", _("Test: one tone of 12 seconds")
    FIRE = "fire", _("Fire alarm: three tones of 12 seconds, 12 seconds apart")
    WARNING = "warning", _("Warning: six tones of 5 seconds, 5 seconds apart (a one-minute wail)")
    ALL_CLEAR = "all_clear", _("All-clear: one steady tone of a minute")

    @property
    def pattern(self) -> dict[str, int]:
        tones, seconds, pause = {
            "test": (1, 12, 0),
            "fire": (3, 12, 12),
            "warning": (6, 5, 5),
            "all_clear": (1, 60, 0),
        }[self.value]
        return {"tones": tones, "tone_seconds": seconds, "pause_seconds": pause}


# The languages in which a warning can be written, each by its own name.
LANGUAGES = {"de": "Deutsch", "en": "English", "fr": "Français", "nl": "Nederlands"}
