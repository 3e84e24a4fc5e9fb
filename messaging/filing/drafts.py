"""Beginning, keeping and discarding a draft. Sending one is in `review`."""

from collections.abc import Iterable, Mapping
from datetime import datetime
from typing import Any
from uuid import UUID

from django.core.exceptions import ValidationError
from django.core.files import File
from django.db import transaction
from django.db.models import QuerySet
from django.http import Http404
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from alertplan.centres.models import Centre, Person
from messaging import access, attachments
from messaging.filing.models import Draft
from messaging.models import Incident
from messaging.preparing import check_state, kinds_of
from rivers.plan_store import current_version
from rivers.vocabulary import Kind

MAX_CHARACTERS = 500_000


def open_drafts(person: Person) -> QuerySet[Draft]:
    """What the person's centre has begun and neither sent nor discarded, the latest first."""
    return _of_the_centre(person).filter(sent_as=None, discarded_at=None)


def draft_of(person: Person, uuid: UUID) -> Draft:
    return get_object_or_404(_of_the_centre(person), uuid=uuid)


def prepare_draft(
    centre: Centre,
    kind: str,
    report: Mapping[str, Any],
    *,
    occasion: str,
    now: datetime,
    title: str = "",
    incident: Incident | None = None,
    is_exercise: bool = False,
) -> Draft:
    """Leave a filled form for the centre's officers. Only a person sends it.

    `report` is shaped as a stored one and may be incomplete. `occasion` says why it was prepared.
    """
    draft = Draft(
        centre=centre,
        kind=kind,
        incident=incident,
        is_exercise=incident.is_exercise if incident else is_exercise,
        prepared=dict(report),
        occasion=occasion,
        title=title,
        saved_at=now,
    )
    check_allowed(draft)
    draft.save()
    return draft


def begin(
    kind: str,
    *,
    by: Person,
    now: datetime,
    incident: int | None = None,
    in_reply_to: int | None = None,
) -> Draft:
    """A draft that is not stored until something is typed, so that looking leaves nothing."""
    centre = access.centre_of(by)
    if kind not in Kind.values:
        raise Http404
    continued = access.incident(by, incident) if incident is not None else None
    answered = access.message(by, in_reply_to) if in_reply_to is not None else None
    if answered and answered.incident != continued:
        raise Http404
    return Draft(
        centre=centre,
        kind=kind,
        incident=continued,
        in_reply_to=answered,
        is_exercise=bool(continued and continued.is_exercise),
        saved_at=now,
    )


def check_allowed(draft: Draft) -> None:
    """Refuse an act that could not be sent, before anyone fills in its form."""
    plan = current_version(draft.centre.plan).plan
    words = {"centre": draft.centre, "kind": draft.get_kind_display()}
    if draft.kind not in plan.procedure.kinds:
        raise ValidationError(_("Your plan does not have this kind of message (%(kind)s).") % words)
    if draft.kind not in kinds_of(draft.centre, plan):
        refusal = _("%(centre)s does not send this kind of message (%(kind)s).")
        raise ValidationError(refusal % words)
    check_state(Kind(draft.kind), draft.incident, draft.centre, plan)


@transaction.atomic
def save(draft: Draft, changes: Mapping[str, Any], *, by: Person, now: datetime) -> None:
    """Keep values of the draft's fields. The caller's copy takes them even if they are refused."""
    changed = {name: value for name, value in changes.items() if getattr(draft, name) != value}
    for name, value in changed.items():
        setattr(draft, name, value)
    if draft.is_stored and not changed:
        return
    texts = [draft.title, *(text for values in draft.typed.values() for text in values)]
    if sum(map(len, texts)) > MAX_CHARACTERS:
        refusal = _("A draft may have %d characters, so this was not saved. Attach long texts.")
        raise ValidationError(refusal % MAX_CHARACTERS)

    draft.saved_at, draft.saved_by = now, by
    if not draft.is_stored:
        # The first autosave and a press of the button may both arrive to create it.
        Draft.objects.bulk_create([draft], ignore_conflicts=True)
    lock_open(draft, by)
    draft.save(update_fields=[*changed, "saved_at", "saved_by"])


@transaction.atomic
def attach(draft: Draft, file: "File[bytes]", *, by: Person, now: datetime) -> None:
    lock_open(draft, by)
    draft.attachments.add(attachments.upload(file, by=by, now=now))
    attachments.chosen(list(draft.attachments.values_list("pk", flat=True)), draft.centre)


@transaction.atomic
def detach(draft: Draft, ids: Iterable[str], *, by: Person) -> None:
    lock_open(draft, by)
    for file in draft.attachments.all():
        if str(file.pk) in ids:
            draft.attachments.remove(file)
            if not file.messages.exists():
                file.delete()


def join(draft: Draft, incident: int, *, by: Person, now: datetime) -> None:
    """Make a new report a follow-up of an incident. What was typed is laid over its report."""
    found = access.incident(by, incident)
    if draft.incident not in (None, found) or found.is_exercise != draft.is_exercise:
        raise ValidationError(_("This draft cannot be added to that incident."))
    check_state(Kind(draft.kind), found, draft.centre, found.plan)
    save(draft, {"incident": found}, by=by, now=now)


@transaction.atomic
def discard(draft: Draft, *, by: Person, now: datetime) -> None:
    lock_open(draft, by)
    _of_the_centre(by).filter(pk=draft.pk).update(discarded_at=now, saved_by=by)


def restore(draft: Draft, *, by: Person) -> None:
    _of_the_centre(by).filter(pk=draft.pk, centre=access.centre_of(by)).update(discarded_at=None)


def lock(draft: Draft, by: Person) -> Draft:
    """Wait for any other act on the draft, and return what it left."""
    ours = Draft.objects.filter(centre=access.centre_of(by))
    return get_object_or_404(ours.select_for_update(no_key=True), pk=draft.pk)


def lock_open(draft: Draft, by: Person) -> None:
    if not lock(draft, by).is_open:
        raise ValidationError(_("This draft has been sent or discarded meanwhile."))


def _of_the_centre(person: Person) -> QuerySet[Draft]:
    if person.centre is None:
        return Draft.objects.none()
    found = Draft.objects.filter(centre=person.centre)
    return found.select_related("centre", "incident", "saved_by")
