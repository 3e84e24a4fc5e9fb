"""The main menu. The packages above own most of its pages, so it names them only by URL name."""

from collections.abc import Callable
from typing import NamedTuple

from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from alertplan.centres import permissions
from alertplan.centres.models import Person


class Entry(NamedTuple):
    url_name: str
    label: StrOrPromise
    is_for: Callable[[Person], bool] = lambda person: True
    also_marks: str = ""  # the start of further paths that belong to it


class Link(NamedTuple):
    url: str
    label: StrOrPromise
    is_current: bool


def _has_a_wide_area_board(person: Person) -> bool:
    office = getattr(person.centre, "wide_area_office", None)
    return bool(office and office.has_a_board)


# What an alarm needs is always in view. The rest folds away under "More".
MENU = [
    Entry("home", _("Overview")),
    Entry("incidents", _("Incidents"), permissions.belongs_to_a_centre, "/messages/"),
    Entry("file", _("New message"), permissions.may_file),
    Entry("public_warning:desk", _("Public warning"), permissions.has_part_in_public_warning),
    Entry("wide_area:board", _("Wide area"), _has_a_wide_area_board),
    Entry("directory", _("Directory")),
    Entry("system", _("System"), lambda person: person.is_operator),
]
MORE = [
    Entry("measurements", _("Measurements"), permissions.belongs_to_a_centre),
    Entry("substances", _("Substances"), permissions.belongs_to_a_centre),
    Entry("review", _("Review")),
    Entry("fallback", _("Fallback"), permissions.takes_part_in_a_plan),
    Entry("contacts", _("Contacts"), permissions.belongs_to_a_centre),
    Entry("distribution", _("Distribution"), permissions.belongs_to_a_centre),
    Entry("exercises", _("Exercises"), permissions.takes_part_in_a_plan),
    Entry("statistics", _("Statistics"), permissions.takes_part_in_a_plan),
    Entry("plan_data", _("Plan data"), permissions.takes_part_in_a_plan),
    Entry("system", _("System"), lambda person: person.is_secretariat),
    Entry("guide", _("Guide"), permissions.takes_part_in_a_plan),
]


def menus_for(person: Person, path: str) -> list[list[Link]]:
    """The links of both menus that the person may use. The best match of `path` is current."""
    menus = [{reverse(e.url_name): e for e in menu if e.is_for(person)} for menu in (MENU, MORE)]
    above = [
        url
        for menu in menus
        for url, entry in menu.items()
        if url == path or (url != "/" and path.startswith((url, entry.also_marks or url)))
    ]
    current = max(above, key=len, default=None)
    return [[Link(url, e.label, url == current) for url, e in menu.items()] for menu in menus]
