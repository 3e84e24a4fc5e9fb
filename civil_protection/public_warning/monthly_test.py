"""The test on the morning of each month's third Wednesday."""

import calendar
from datetime import date, datetime, time

from django.db import transaction
from django.db.models import QuerySet
from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext as _

from civil_protection.public_warning.models import Issue, Station
from civil_protection.public_warning.vocabulary import Mode, StationKind
from messaging import circulars

REMIND_FROM = time(8)


def is_test_day(day: date) -> bool:
    return day.weekday() == calendar.WEDNESDAY and 15 <= day.day <= 21


def is_owed(station: Station, now: datetime) -> bool:
    local = now.astimezone(station.centre.zone)
    if station.kind == StationKind.MUNICIPALITY or not is_test_day(local.date()):
        return False
    midnight = datetime.combine(local.date(), time(), local.tzinfo)
    tests = Issue.objects.filter(bulletin__station=station, bulletin__warning__mode=Mode.TEST)
    return local.time() >= REMIND_FROM and not tests.filter(sent_at__gte=midnight).exists()


def stations() -> QuerySet[Station]:
    return Station.objects.filter(centre__is_active=True).select_related("centre")


def remind(station: Station, *, now: datetime) -> None:
    today = now.astimezone(station.centre.zone).date()
    if station.test_reminded_on == today or not is_owed(station, now):
        return
    unreminded = Station.objects.filter(pk=station.pk).exclude(test_reminded_on=today)
    with transaction.atomic(), translation.override(station.centre.language):
        if unreminded.update(test_reminded_on=today):
            circulars.tell(
                station.centre,
                "monthly_test",
                _("The monthly test of public warning is due this morning"),
                _("It is marked as a test throughout, and never shows on the public page."),
                path=reverse("public_warning:desk"),
                now=now,
            )
