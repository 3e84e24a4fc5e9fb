"""Questions about what has been sent in an incident so far."""

from collections.abc import Collection

from django.db.models import Q, QuerySet
from django.db.models.functions import Coalesce

from alertplan.centres.models import Centre, CentreKind, Person
from messaging import access
from messaging.models import Ending, Incident, Message, Recipient
from rivers.vocabulary import REPORTS, WARNINGS, Ground, Kind


def originals(incident: Incident, kinds: Collection[Kind]) -> QuerySet[Message]:
    """Messages of these kinds, without their relays."""
    return incident.messages.filter(kind__in=kinds, relay_of=None)


def current_report(incident: Incident, reader: Person) -> Message | None:
    """The latest report that the reader has, or their own where each centre keeps one."""
    reports = access.messages(reader).filter(incident=incident, kind__in=REPORTS)
    # By time, since an older report may have been entered after a newer one.
    reports = reports.order_by(Coalesce("relay_of__sent_at", "sent_at"), "id")
    own = (
        reports.filter(sender=reader.centre) if incident.plan.procedure.report_per_centre else None
    )
    return (own and own.last()) or reports.last()


def standing_warnings(incident: Incident) -> list[Message]:
    """The warnings that their senders have not called off with a full all-clear."""
    called_off = {
        message.sender_id: message.pk
        for message in originals(incident, [Kind.ALL_CLEAR])
        if message.report["ground"] != Ground.MOVED_ON
    }
    return [w for w in originals(incident, WARNINGS) if w.pk > called_off.get(w.sender_id, 0)]


def receipts(messages: Collection[Message] | QuerySet[Message]) -> QuerySet[Recipient]:
    """The recipients of these messages and of their relays."""
    either = Q(message__in=messages) | Q(message__relay_of__in=messages)
    return Recipient.objects.filter(either).select_related("centre")


def warned(incident: Incident) -> list[Centre]:
    """The centres that sent a warning or were warned."""
    warnings = originals(incident, WARNINGS)
    return _parties(warnings, receipts(warnings).filter(is_affected=True))


def involved(incident: Incident) -> list[Centre]:
    """The centres that sent or got a report."""
    reports = originals(incident, REPORTS)
    return _parties(reports, receipts(reports))


def has_finished(incident: Incident, centre: Centre) -> bool:
    """Whether the centre has moved on or stood down, and has not been warned again since."""
    done = incident.holdings.filter(centre=centre, ending__in=[Ending.MOVED_ON, Ending.STOOD_DOWN])
    warned = receipts(originals(incident, WARNINGS)).filter(centre=centre, is_affected=True).last()
    return (done.filter(ended_at__gte=warned.message.sent_at) if warned else done).exists()


def _parties(sent: QuerySet[Message], received: QuerySet[Recipient]) -> list[Centre]:
    either = Q(pk__in=sent.values("sender")) | Q(pk__in=received.values("centre"))
    return list(Centre.objects.filter(either, kind=CentreKind.CENTRE, is_active=True))
