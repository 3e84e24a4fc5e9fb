"""Filters for every page, and the tags from which base.html is built. Needs no {% load %}."""

from datetime import datetime, tzinfo
from typing import Any

from django import template
from django.conf import settings
from django.http import HttpRequest
from django.utils import timezone

from alertplan.background import hold
from alertplan.centres.models import Person
from alertplan.reading.phones import write_phone
from alertplan.reading.times import write_moment
from alertplan.shell.navigation import menus_for

register = template.Library()


@register.filter
def when(moment: datetime | None, zone: tzinfo | None = None) -> str:
    """Write "01.11.1986 04:42 CET", in the zone of the person's centre unless one is given."""
    return write_moment(moment, zone or timezone.get_current_timezone()) if moment else ""


@register.filter
def clock(moment: datetime | None, zone: tzinfo | None = None) -> str:
    """Write "04:42 CET"."""
    return when(moment, zone).partition(" ")[2]


@register.filter
def phone(number: str | None) -> str:
    return write_phone(number) if number else ""


@register.inclusion_tag("shell/menu.html")
def main_menu(person: Person, request: HttpRequest) -> dict[str, Any]:
    links, more = menus_for(person, request.path)
    return {"links": links, "more": more, "is_in_more": any(link.is_current for link in more)}


@register.inclusion_tag("shell/pulse.html")
def pulse() -> dict[str, Any]:
    return {"state": hold.state_of_sending()}


@register.inclusion_tag("shell/demo_strip.html")
def demo_strip() -> dict[str, Any]:
    return {"is_demo": settings.DEMO}


@register.filter
def way_back(request: HttpRequest | None) -> str:
    """The address to return to. That of a POST may show no page, so take the one before it."""
    if not request:  # the page of a server error has none
        return "/"
    return (
        request.get_full_path() if request.method == "GET" else request.headers.get("Referer", "")
    )
