from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

from django.db.models import Exists, OuterRef, Q, QuerySet

from alertplan.centres.models import Centre, Person
from messaging import access
from messaging.finding import keywords
from messaging.models import Incident, Message, Recipient


@dataclass(frozen=True)
class Search:
    """What is empty does not narrow the search. Days are those of the reader's centre."""

    words: str = ""
    substance: str = ""
    river: str = ""
    centre: Centre | None = None  # sent or got a message
    kind: str = ""
    since: date | None = None
    until: date | None = None
    is_open: bool | None = None
    is_exercise: bool | None = None


def find(search: Search, *, by: Person) -> QuerySet[Incident]:
    """The incidents in which each condition is met by some message that the person may read."""
    readable = access.messages(by)
    if search.words or search.substance or search.river:
        keywords.catch_up(
            Message.objects.filter(incident__in=Incident.objects.filter(needs_tally=True))
        )
    centre = access.centre_of(by)
    found = Incident.objects.filter(_of_the_incident(search, centre), plan_id=centre.plan)
    for condition in _of_a_message(search) or [Q()]:
        found = found.filter(Exists(readable.filter(condition, incident=OuterRef("pk"))))
    return found


def _of_a_message(search: Search) -> list[Q]:
    conditions = [
        *(Q(keywords__words__contains=term) for term in keywords.terms(search.words)),
        *(Q(keywords__substances__contains=term) for term in keywords.terms(search.substance)),
    ]
    if search.river:
        conditions.append(Q(keywords__river=search.river))
    if search.kind:
        conditions.append(Q(kind=search.kind))
    if search.centre:
        received = Recipient.objects.filter(centre=search.centre, message=OuterRef("pk"))
        conditions.append(Q(sender=search.centre) | Q(Exists(received)))
    return conditions


def _of_the_incident(search: Search, reader: Centre) -> Q:
    def start_of(day: date) -> datetime:
        return datetime.combine(day, time(), reader.zone)

    condition = Q()
    if search.since:
        condition &= Q(opened_at__gte=start_of(search.since))
    if search.until:
        condition &= Q(opened_at__lt=start_of(search.until + timedelta(days=1)))
    if search.is_open is not None:
        condition &= Q(closed_at__isnull=search.is_open)
    if search.is_exercise is not None:
        condition &= Q(is_exercise=search.is_exercise)
    return condition
