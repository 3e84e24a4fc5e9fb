"""Which language somebody reads: that of the interface, and that of a plan's forms."""

import re

from django.conf import settings
from django.http import HttpRequest, HttpResponseBase
from django.utils.translation import get_language, get_language_info, get_supported_language_variant

FORM_COOKIE = "form_language"


def active() -> str:
    return (get_language() or settings.LANGUAGE_CODE).partition("-")[0]


def with_catalogue(language: str) -> str:
    """The language, if the interface has it, or else English.

    Django has catalogues for many more, and would put its own words among our English ones.
    """
    try:
        return get_supported_language_variant(language)
    except LookupError:
        return settings.LANGUAGE_CODE


def own_name(language: str) -> str:
    try:
        name = get_language_info(language)["name_local"]
    except KeyError:
        return language
    return dict(settings.LANGUAGES).get(language) or name[0].upper() + name[1:]


def chosen(request: HttpRequest) -> str | None:
    """The language picked with the switch, as opposed to the one that the browser asks for."""
    language = request.COOKIES.get(settings.LANGUAGE_COOKIE_NAME)
    return language if language in dict(settings.LANGUAGES) else None


def choose(response: HttpResponseBase, language: str) -> None:
    if language in dict(settings.LANGUAGES):
        _keep(response, settings.LANGUAGE_COOKIE_NAME, language)


def choose_for_forms(response: HttpResponseBase, language: str) -> None:
    if re.fullmatch(r"[a-z-]{2,8}", language):
        _keep(response, FORM_COOKIE, language)


def _keep(response: HttpResponseBase, cookie: str, language: str) -> None:
    response.set_cookie(cookie, language, max_age=settings.LANGUAGE_COOKIE_AGE, samesite="Lax")
