"""Who may see and do what. The control centre sees all of its territory, and a post its own."""

from django.core.exceptions import PermissionDenied, ValidationError
from django.db.models import Prefetch, QuerySet
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from alertplan.centres.models import Person
from alertplan.centres.permissions import require
from civil_protection.wide_area.models import (
    Assignment,
    ControlCentre,
    Entry,
    Incident,
    Office,
    Post,
)


def office_of(person: Person) -> Office:
    office: Office | None = getattr(person.centre, "wide_area_office", None)
    if office is None or not (office.has_a_board and person.is_active):
        raise PermissionDenied(_("This is for control centres and command posts."))
    return office


def control_of(person: Person) -> ControlCentre:
    office = office_of(person)
    require(office.is_control, _("Only the control centre does this."))
    return office.control


def current_post(office: Office) -> Post | None:
    return office.posts.exclude(state=Post.State.STOOD_DOWN).first()


def posts(person: Person) -> QuerySet[Post]:
    office = office_of(person)
    every = Post.objects.select_related("office__centre", "district")
    if office.is_control:
        return every.filter(district__control=office.control_id)
    return every.filter(office=office)


def incidents(person: Person) -> QuerySet[Incident]:
    office = office_of(person)
    every = Incident.objects.filter(control=office.control_id)
    return every if office.is_control else every.filter(post__office=office)


def in_full(found: QuerySet[Incident]) -> QuerySet[Incident]:
    """With all that a list shows, in a fixed number of queries."""
    assignments = Prefetch("assignments", Assignment.objects.select_related("resource"))
    related = ("municipality", "post__office__centre", "packet", "merged_into")
    return found.select_related(*related).prefetch_related(assignments, "control__centre")


def incident(person: Person, number: int) -> Incident:
    return get_object_or_404(in_full(incidents(person)), number=number)


def entries(person: Person) -> QuerySet[Entry]:
    office = office_of(person)
    every = Entry.objects.filter(control=office.control_id)
    return every if office.is_control else every.filter(post__office=office)


def owns(office: Office, incident: Incident) -> bool:
    if incident.post:
        return incident.post.office_id == office.pk
    return office.is_control and office.control_id == incident.control_id


def lock(control_id: int) -> ControlCentre:
    """One act at a time in a territory. Acts are short, and nothing is sent inside one."""
    return ControlCentre.objects.select_for_update(no_key=True).get(pk=control_id)


def begin_as_control(control_id: int, by: Person) -> None:
    require(control_of(by).pk == control_id, _("This belongs to another control centre."))
    lock(control_id)


def begin_on_post(post: Post, by: Person, *, active: bool = True) -> Office:
    """For the post itself or its control centre. The post is read afresh."""
    office = office_of(by)
    lock(office.control_id)
    require(posts(by).filter(pk=post.pk).exists(), _("This is another command post."))
    post.refresh_from_db()
    if post.has_stood_down:
        raise ValidationError(_("%s has stood down.") % post)
    if active and not post.is_active:
        raise ValidationError(_("%s is not activated yet.") % post)
    return office


def begin_on_incident(incident: Incident, by: Person, *, or_control: bool = False) -> Office:
    """For its owner, and with `or_control` for the control centre too. It is read afresh."""
    office = office_of(by)
    lock(office.control_id)
    incident.refresh_from_db()
    oversees = or_control and office.is_control and office.control_id == incident.control_id
    if not (oversees or owns(office, incident)):
        refusal = _("No. %(number)d is with %(owner)s, and only they can do this.")
        raise PermissionDenied(refusal % {"number": incident.number, "owner": incident.owner})
    return office


def require_open(incident: Incident) -> None:
    if not incident.is_open:
        closed = {"number": incident.number, "status": incident.get_status_display()}
        raise ValidationError(_("No. %(number)d is %(status)s.") % closed)
