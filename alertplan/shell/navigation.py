"""The main menu. The packages above own most of its pages, so it names them only by URL name."""

from collections.abc import Callable
from typing import NamedTuple

from django.urls import NoReverseMatch, reverse
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from alertplan.centres import permissions
from alertplan.centres.models import Person


class Entry(NamedTuple):
    url_name: str
    label: StrOrPromise
    is_for: Callable[[Person], bool] = lambda person: True


class Link(NamedTuple):
    url: str
    label: StrOrPromise
    is_current: bool


MENU = [
    Entry("home", _("Overview")),
    Entry("incidents", _("Incidents"), permissions.belongs_to_a_centre),
    Entry("file", _("New message"), permissions.may_file),
    Entry("measurements", _("Measurements"), permissions.belongs_to_a_centre),
    Entry("distribution", _("Distribution"), permissions.belongs_to_a_centre),
    Entry("contacts", _("Contacts"), permissions.belongs_to_a_centre),
    Entry("directory", _("Directory")),
    Entry("review", _("Review")),
    Entry("system", _("System"), permissions.may_see_system),
]


def menu_for(person: Person, path: str) -> list[Link]:
    """The links that the person may use. The one whose URL best matches `path` is current."""
    labels = {
        url: entry.label
        for entry in MENU
        if entry.is_for(person) and (url := _url_of(entry.url_name))
    }
    above = [url for url in labels if url == path or (url != "/" and path.startswith(url))]
    current = max(above, key=len, default=None)
    return [Link(url, label, url == current) for url, label in labels.items()]


def _url_of(name: str) -> str | None:
    try:
        return reverse(name)
    except NoReverseMatch:
        return None
