"""Choosing among the languages in which a plan gives a name."""

from django.utils.translation import get_language

from rivers.schema.base import Wording


def in_language(wording: Wording) -> str:
    """The wording in the active language, or else in English, or else the first."""
    active = get_language() or "en"
    for language in (active, active.partition("-")[0], "en"):
        if language in wording:
            return wording[language]
    return next(iter(wording.values()), "")
