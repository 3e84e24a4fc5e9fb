"""Removing personal data. This is the one place that may delete what is otherwise append-only."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from datetime import UTC, datetime
from typing import Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import connection, models, transaction
from django.db.models import ForeignObjectRel, Q
from django.utils.module_loading import import_string

from alertplan.centres import people
from alertplan.centres.models import Change, Contact, LinkMail, Person
from alertplan.centres.permissions import command_line
from messaging.delivery.models import Delivery, Letter, State
from messaging.filing.models import Draft
from messaging.inbound.models import Arrival
from messaging.models import Attachment, Confirmation, Document, Incident, JournalEntry, Message
from messaging.statistics import tallying
from rivers.plan_store import plan_ids

BATCH = 500
# These hold the words of what they point at, and go with it even where the pointer may be empty.
_GO_ALONG = (Letter, Draft, Arrival, JournalEntry)
_NAME_THEIR_FORM = (Message, Confirmation, Letter)

Model = type[models.Model]


@transaction.atomic
def erase_before(year: int, *, dry_run: bool = False, now: datetime) -> Counter[str]:
    """Incidents that closed before that year, and the letters and logs of that time.

    The statistics keep counting them. Returns how many rows of each kind went.
    """
    if not 1900 < year <= now.year:
        raise ValidationError(f"Give a year up to {now.year}.")
    for plan in plan_ids():
        tallying.catch_up(plan, now=now)
    cut = datetime(year, 1, 1, tzinfo=UTC)
    under_way = Delivery.objects.filter(state=State.QUEUED).values("letter")
    eraser = Eraser()
    for path in settings.ERASERS:
        import_string(path)(eraser, cut, now=now)
    eraser.erase(Incident, Q(closed_at__lt=cut, year__lt=year))
    eraser.erase(Letter, Q(incident=None, posted_at__lt=cut) & ~Q(pk__in=under_way))
    eraser.erase(Arrival, Q(message=None, received_at__lt=cut))
    eraser.erase(Draft, Q(saved_at__lt=cut))
    eraser.erase(Change, Q(happened_at__lt=cut))
    eraser.erase(LinkMail, Q(asked_at__lt=cut, due_at=None))
    eraser.erase(Document, Q(pk__in=eraser.documents) & _unused(Document))
    eraser.erase(Attachment, Q(uploaded_at__lt=cut) & _unused(Attachment))
    eraser.erase(Contact, Q(is_active=False) & _unused(Contact))
    transaction.set_rollback(dry_run)
    return eraser.counts


@transaction.atomic
def forget_person(person: Person, *, now: datetime) -> None:
    """The account keeps nothing of its owner. Their name stays on what they sent or confirmed."""
    if person.is_active:
        people.deactivate_person(person, by=command_line(), now=now)
    for owned in ("tokens", "link_mails", "totpdevice_set", "staticdevice_set"):
        getattr(person, owned).all().delete()
    own_changes = Change.objects.filter(person=person, by_name=str(person))
    person.username, person.name, person.email = f"removed-{person.pk}", "", ""
    own_changes.update(by_name=str(person))
    person.last_login = person.second_factor_since = None
    person.set_unusable_password()
    person.save()


class Eraser:
    """The functions in `settings.ERASERS` get it first, for the records of the layers above."""

    def __init__(self) -> None:
        self.counts: Counter[str] = Counter()
        self.documents: set[int] = set()
        self._spared: defaultdict[Model, Q] = defaultdict(Q)

    def spare(self, model: Model, condition: Q) -> None:
        """Keep these rows, however old. They must not depend on a row that goes."""
        self._spared[model] |= condition

    def erase(self, model: Model, condition: Q) -> None:
        """The rows, and whatever cannot be without them. Other pointers at them are emptied."""
        doomed = _rows(model).filter(condition).exclude(self._spared[model])
        keys = list(doomed.values_list("pk", flat=True))
        for start in range(0, len(keys), BATCH):
            batch = keys[start : start + BATCH]
            if model in _NAME_THEIR_FORM:
                forms = _rows(model).filter(pk__in=batch).exclude(document=None)
                self.documents |= set(forms.values_list("document", flat=True))
            self._delete(model, batch)  # first, so that rows which point in a circle end the walk
            for relation in _relations(model):
                field, other = relation.field, relation.related_model
                assert isinstance(other, type)
                pointing = Q(**{f"{field.attname}__in": batch})
                if field.null and other not in _GO_ALONG:
                    _rows(other).filter(pointing).update(**{field.name: None})
                else:
                    self.erase(other, pointing)

    def _delete(self, model: Model, keys: list[Any]) -> None:
        quote, key = connection.ops.quote_name, model._meta.pk
        blanks = ", ".join(["%s"] * len(keys))
        table, column = quote(model._meta.db_table), quote(str(key.column))
        with connection.cursor() as cursor:
            cursor.execute(
                f"DELETE FROM {table} WHERE {column} IN ({blanks})",
                [key.get_db_prep_value(value, connection) for value in keys],
            )
            if not model._meta.auto_created:
                self.counts[model._meta.label] += cursor.rowcount


def _rows(model: Model) -> "models.QuerySet[Any]":
    """Past the model's own manager, which may refuse every change."""
    return models.QuerySet(model).order_by()


def _relations(model: Model) -> Iterator[ForeignObjectRel]:
    for field in model._meta.get_fields(include_hidden=True):
        if isinstance(field, ForeignObjectRel) and not field.many_to_many:
            yield field


def _unused(model: Model) -> Q:
    condition = Q()
    for relation in _relations(model):
        assert isinstance(relation.related_model, type)
        name = relation.field.attname
        users = _rows(relation.related_model).filter(**{f"{name}__isnull": False})
        condition &= ~Q(pk__in=users.values(name))
    return condition
