"""Which way a bulletin takes: who may issue it, who releases it, and which multipliers get it."""

from collections.abc import Collection

from civil_protection.public_warning import regional_keys, shapes
from civil_protection.public_warning.content import Content
from civil_protection.public_warning.models import (
    Bulletin,
    Multiplier,
    PublicWarning,
    Receipt,
    Station,
)
from civil_protection.public_warning.vocabulary import Audience, Kind, Level, Mode, StationKind


def may_send_alone(station: Station, content: Content) -> bool:
    """An all-clear has the highest level and all the audiences of what it lifts."""
    if station.kind != StationKind.DRAFTING:
        return station.is_central
    only_apps = set(content.audiences) == {Audience.APPS} and not content.asks_for_supraregional
    return content.level == Level.LOW and only_apps


def may_follow(station: Station, warning: PublicWarning, kind: str) -> bool:
    """A federal warning passes to the full stations only where its category says so."""
    hazard, first = warning.hazard, warning.station
    is_anothers = first.kind == StationKind.FEDERAL and station != first
    if is_anothers and hazard.may_be_issued_by(first.kind, kind):
        return False
    return hazard.may_be_issued_by(station.kind, kind)


def above(station: Station) -> list[Station]:
    """The station, those that it submits to in turn, and their twins."""
    return station.with_twin + (above(station.submits_to) if station.submits_to else [])


def recipients(bulletin: Bulletin, content: Content) -> list[Multiplier]:
    """An all-clear goes to all who hold the warning.

    A follow-up also goes to those of its audiences who hold the warning but whom its area no
    longer covers, except sirens: they would sound where there is no danger any more.
    """
    earlier = Receipt.objects.filter(issue__bulletin__warning=bulletin.warning_id)
    holders = set(earlier.values_list("multiplier", flat=True))
    everyone = Multiplier.objects.filter(is_active=True, centre__is_active=True)
    everyone = everyone.select_related("centre").prefetch_related("coverage", "centre__contacts")
    if bulletin.kind == Kind.ALL_CLEAR:
        return list(everyone.filter(pk__in=holders))
    if bulletin.warning.mode == Mode.EXERCISE:
        everyone = everyone.filter(gets_exercises=True)
    return [
        multiplier
        for multiplier in everyone.filter(audience__in=content.audiences)
        if (multiplier.pk in holders and multiplier.audience != Audience.DEVICES)
        or _covers(multiplier, content.keys, content.outline)
    ]


def _covers(multiplier: Multiplier, keys: Collection[str], outline: shapes.GeoJSON) -> bool:
    coverage = multiplier.coverage.all()
    if not coverage or regional_keys.meet((area.key for area in coverage), keys):
        return True
    return any(shapes.meet(area.outline, outline) for area in coverage)
