"""Passing what a centre sends and gets on to its own services, at once."""

from collections.abc import Collection
from datetime import datetime

from alertplan.centres.models import Centre
from messaging import journal
from messaging.journal import Event
from messaging.letters import Post
from messaging.models import Message, PassedOn, Subscription, Unit
from rivers.places import Place, position
from rivers.schema.plan import Plan
from rivers.vocabulary import REPORTS, Kind

# A centre's own units hear of every exercise. Others only if they asked for it.
OWN_UNITS = (Unit.EXPERT, Unit.DECISION)


def pass_on(post: Post, *, now: datetime, left_to: Collection[str] = ()) -> None:
    """The centres in `left_to` had the message by a fallback, and told their lists themselves."""
    message = post.message
    centres: dict[int | None, Centre] = {r.centre_id: r.centre for r in post.recipients}
    centres[message.sender_id] = message.sender
    subscriptions = Subscription.objects.filter(is_active=True, service__parent__in=centres)
    # A relay is the same message again, so it goes only to services that lack the first.
    if message.relay_of:
        have_it = PassedOn.objects.filter(message=message.relay_of).values("service")
        subscriptions = subscriptions.exclude(service__in=have_it)
    for subscription in subscriptions.select_related("service"):
        service = subscription.service
        centre = centres[service.parent_id]
        if (message.relay_of and centre == message.sender) or not wants(subscription, message):
            continue
        PassedOn(message=message, service=service).save()
        if centre.code not in left_to:
            post.pass_on_to(service, by=centre, now=now)
        journal.record(
            Event.LEFT_TO_CENTRE if centre.code in left_to else Event.PASSED_ON,
            message.incident,
            centre=centre,
            other=service,
            message=message,
            is_internal=True,
            now=now,
        )


def wants(subscription: Subscription, message: Message) -> bool:
    incident = message.incident
    if incident.is_exercise and not (subscription.gets_exercises or subscription.unit in OWN_UNITS):
        return False
    knows = PassedOn.objects.filter(service=subscription.service, message__incident=incident)
    if knows.exists():
        # Whoever has closed an intake must hear the corrected place, and that it is over.
        if message.kind == Kind.ALL_CLEAR:
            return True
    elif not _lies_in_stretch(subscription, message):
        return False
    return not subscription.kinds or bool(_counts_as(message) & set(subscription.kinds))


def _counts_as(message: Message) -> set[str]:
    if message.kind == Kind.SEARCH_AND_WARNING:
        return {Kind.SEARCH_AND_WARNING, Kind.WARNING, Kind.SEARCH}
    return {message.kind}


def _lies_in_stretch(subscription: Subscription, message: Message) -> bool:
    """A place that cannot be put on the main river counts as inside: better one too many."""
    report = message if message.kind in REPORTS else message.about
    at = position(message.plan, Place.from_report(report.report)) if report else None
    if at is None:
        return True
    top = _position(message.plan, subscription.from_km, subscription.km_system)
    end = _position(message.plan, subscription.to_km, subscription.km_system)
    return (top is None or top <= at) and (end is None or at <= end)


def _position(plan: Plan, km: float | None, km_system: str) -> float | None:
    return position(plan, Place(plan.main_river, km, km_system or None))
