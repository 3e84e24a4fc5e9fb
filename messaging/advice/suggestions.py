"""Substances to offer while a name, a CAS number or a UN number is typed (DA16)."""

from collections.abc import Iterable
from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from alertplan.reading.names import fold
from rivers.hazard.assessment import class_name
from rivers.schema.plan import Plan
from rivers.substances.catalogue import search
from rivers.substances.lists import Substance, listed

MOST = 12


class Suggestion(NamedTuple):
    name: str
    detail: str


def short_list(plan: Plan) -> list[Suggestion]:
    """What a page carries with it, so that it needs no script."""
    return sorted(_suggestions(listed(plan)), key=lambda suggestion: fold(suggestion.name))


def matching(plan: Plan, typed: str) -> list[Suggestion]:
    try:
        return _suggestions(search(typed, plan, limit=MOST))
    except ValidationError:  # half typed; the form says what is wrong once it is whole
        return []


def _suggestions(substances: Iterable[Substance]) -> list[Suggestion]:
    return [Suggestion(substance.name, _detail(substance)) for substance in substances]


def _detail(substance: Substance) -> str:
    parts = [class_name(substance.hazard_class) if substance.hazard_class else ""]
    if substance.hazard_class and not substance.verified:
        parts.append(_("unverified"))
    parts += [f"UN {number}" for number in substance.un]
    parts.append(substance.cas and f"CAS {substance.cas}")
    return ", ".join(filter(None, parts))
