from typing import Any

from django import template
from django.utils import timezone

from alertplan.centres.models import CentreKind, Person
from civil_protection.wide_area import access, boards
from civil_protection.wide_area.models import Office

register = template.Library()


@register.simple_tag
def wide_area_office(person: Person) -> Office | None:
    """None for those who have no board."""
    if person.centre is None or person.centre.kind != CentreKind.SERVICE:
        return None
    office: Office | None = getattr(person.centre, "wide_area_office", None)
    return office if office and office.has_a_board else None


@register.inclusion_tag("wide_area/overview.html")
def wide_area_overview(office: Office) -> dict[str, Any]:
    """The top of the board, for the page on which everybody lands after signing in."""
    context: dict[str, Any] = {"office": office}
    if office.is_control:
        context |= boards.calling_control(office.control, timezone.now())
    elif post := access.current_post(office):
        context |= boards.calling_post(post)
    return context
