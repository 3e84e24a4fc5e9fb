"""Vehicles and crews: whose they are, where they go, and borrowing them from another area."""

from collections.abc import Collection
from datetime import datetime

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils.translation import gettext as _

from alertplan.centres.models import Person
from civil_protection.wide_area import access, alarms, letters, log
from civil_protection.wide_area.log import Event
from civil_protection.wide_area.models import (
    Assignment,
    HelpRequest,
    Incident,
    Post,
    Resource,
    Status,
)
from messaging import free_text
from messaging.delivery import outbox

REQUEST_LENGTH = 500


def commanded_by(control_id: int, post: Post | None) -> QuerySet[Resource]:
    """A post has those of its area and those lent to it. The control centre has the rest."""
    theirs = Q(lent_to=None, fire_district__municipality__post=post)
    if post:
        theirs |= Q(lent_to=post)
    return Resource.objects.filter(theirs, control=control_id, in_service=True)


def free(resources: QuerySet[Resource]) -> QuerySet[Resource]:
    busy = Assignment.objects.filter(resource=OuterRef("pk"), released_at=None)
    return resources.filter(~Exists(busy), in_service=True)


def lendable_to(post: Post) -> QuerySet[Resource]:
    others = Resource.objects.filter(control=post.district.control_id, lent_to=None)
    return free(others.exclude(fire_district__municipality__post=post))


@transaction.atomic
def assign(incident: Incident, resource: Resource, *, by: Person, now: datetime) -> None:
    access.begin_on_incident(incident, by)
    access.require_open(incident)
    if job := resource.assignments.filter(released_at=None).first():
        if job.incident_id == incident.pk:
            return
        busy = {"resource": resource.name, "number": job.incident.number}
        raise ValidationError({"resource": _("%(resource)s is at no. %(number)d.") % busy})
    if not commanded_by(incident.control_id, incident.post).filter(pk=resource.pk).exists():
        if incident.post:
            refusal = _("%s is not at your disposal. Ask the control centre for help.")
        else:
            refusal = _("%s is out of service, or under a post’s command.")
        raise ValidationError({"resource": refusal % resource.name})
    alarms.take_note(incident, by=by, now=now)
    incident.assignments.create(resource=resource, assigned_at=now)
    if incident.status == Status.WAITING:
        incident.status = Status.DISPATCHED
        incident.save(update_fields=["status"])
    log.record(Event.ASSIGNED, incident, by=by, now=now, resource=resource.name)


@transaction.atomic
def release(incident: Incident, resource: Resource, *, by: Person, now: datetime) -> None:
    access.begin_on_incident(incident, by)
    if incident.assignments.filter(resource=resource, released_at=None).update(released_at=now):
        log.record(Event.RELEASED, incident, by=by, now=now, resource=resource.name)


def release_all(incident: Incident, *, by: Person, now: datetime) -> None:
    for job in incident.assignments.filter(released_at=None).select_related("resource"):
        job.released_at = now
        job.save(update_fields=["released_at"])
        log.record(Event.RELEASED, incident, by=by, now=now, resource=job.resource.name)


@transaction.atomic
def ask_for_help(post: Post, need: str, *, by: Person, now: datetime) -> HelpRequest:
    """A dispatcher may enter it for a post that has rung."""
    access.begin_on_post(post, by)
    need = free_text.line(need, field="need", limit=REQUEST_LENGTH, required=True)
    request, is_new = post.requests.get_or_create(
        need=need, answered_at=None, defaults={"asked_at": now}
    )
    if is_new:
        log.record(Event.ASKED, post, by=by, now=now, need=need)
        centre = post.district.control.centre
        with letters.language_of(centre):
            letter = letters.write(centre, "help", _("%s asks for help") % post, [need], now=now)
        letters.send(letter, outbox.WRITTEN)
    return request


@transaction.atomic
def answer(
    request: HelpRequest,
    *,
    resources: Collection[Resource] = (),
    remark: str = "",
    by: Person,
    now: datetime,
) -> None:
    """Lend resources, or say why not. They are the post's until it gives them back."""
    access.control_of(by)
    post = request.post
    access.begin_on_post(post, by)
    if post.requests.filter(pk=request.pk, answered_at__isnull=False).exists():
        raise ValidationError(_("This has been answered already."))
    remark = free_text.line(remark, field="remark", limit=REQUEST_LENGTH, required=not resources)
    for resource in resources:
        if not lendable_to(post).filter(pk=resource.pk).exists():
            raise ValidationError({"resources": _("%s is not free to be lent.") % resource.name})
        home = resource.fire_district.municipality.post
        Resource.objects.filter(pk=resource.pk).update(lent_to=post)
        if home:
            with letters.language_of(home.office.centre):
                loan = {"resource": resource.name, "post": post}
                _tell(home, "loan", _("%(resource)s is lent to %(post)s") % loan, now=now)

    names = ", ".join(resource.name for resource in resources)
    request.answer, request.answered_at = ". ".join(filter(None, [names, remark])), now
    request.save()
    log.record(Event.ANSWERED, post, by=by, now=now, answer=request.answer)
    with letters.language_of(post.office.centre):
        _tell(post, "answer", _("Answer to your request"), request.need, request.answer, now=now)


@transaction.atomic
def give_back(post: Post, resource: Resource, *, by: Person, now: datetime) -> None:
    access.begin_on_post(post, by)
    if not free(post.borrowed.filter(pk=resource.pk)).update(lent_to=None):
        raise ValidationError(_("%s is at an incident, or not borrowed.") % resource.name)
    log.record(Event.GIVEN_BACK, post, by=by, now=now, resource=resource.name)


def _tell(post: Post, name: str, headline: str, *lines: str, now: datetime) -> None:
    letters.send_to_post(post, letters.write(post.office.centre, name, headline, lines, now=now))
