"""Choosing among the languages in which a plan gives a name."""

from alertplan import languages
from rivers.schema.base import Wording
from rivers.schema.plan import Plan


def in_language(wording: Wording, language: str | None = None) -> str:
    """The wording in that or the active language, or else in English, or else the first."""
    own = wording.get(language or languages.active())
    return own or wording.get("en") or next(iter(wording.values()), "")


def translation_of(plan: Plan, wording: Wording, language: str) -> str | None:
    """From the wording itself, or else from the plan's file for that language."""
    texts = plan.translations.get(language, {})
    return wording.get(language) or next((texts[t] for t in wording.values() if t in texts), None)


def translated(plan: Plan, wording: Wording, language: str | None = None) -> str:
    """Like `in_language`, with the plan's translations."""
    language = language or languages.active()
    found = translation_of(plan, wording, language) or translation_of(plan, wording, "en")
    return found or in_language(wording, language)
