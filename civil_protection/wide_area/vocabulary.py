"""The words of the notification table and of the steps after activation."""

from django.db import models
from django.utils.translation import gettext_lazy as _


class Occasion(models.TextChoices):
    STAGE_1 = "stage_1", _("Stage 1")
    STAGE_2 = "stage_2", _("Stage 2")
    STAGE_3 = "stage_3", _("Stage 3")
    LOWERED = "lowered", _("A stage is lowered")
    REPORT = "report", _("Situation report")
    OWN_ACCORD = "own_accord", _("A post registers before stage 2")
    ACTIVATION = "activation", _("A post is activated")
    STAND_DOWN = "stand_down", _("A post stands down")


class Call(models.TextChoices):
    INFORM = "inform", _("inform")
    PRE_ALARM = "pre_alarm", _("pre-alarm")
    PRE_ALARM_ONCE_AGREED = "pre_alarm_once_agreed", _("pre-alarm, once agreed")
    ALARM = "alarm", _("alarm")
    ALARM_ONCE_AGREED = "alarm_once_agreed", _("alarm, once agreed")
    ALARM_UNLESS_STAFFED = "alarm_unless_staffed", _("alarm, unless staffed")

    @property
    def manner(self) -> "Call":
        """The call without its condition."""
        return Call(self.removesuffix("_once_agreed").removesuffix("_unless_staffed"))

    @property
    def needs_agreement(self) -> bool:
        return self.endswith("_once_agreed")


class Check(models.TextChoices):
    RADIO = "radio", _("Radio test")
    FAX = "fax", _("Fax test")
    TELEPHONE = "telephone", _("Telephone test")
    RADIO_GROUP = "radio_group", _("Change of radio group")


class Measure(models.TextChoices):
    STAFFED = "staffed", _("The situation centre is staffed")
    UNSTAFFED = "unstaffed", _("The situation centre is no longer staffed")
    ADVISER = "adviser", _("An adviser is sent to the situation centre")
    LINK = "link", _("The disaster-control link is started")
