"""Advice inside other pages. If it fails, it says so, and the page around it works as before."""

import logging
from collections.abc import Callable
from datetime import datetime
from functools import wraps
from typing import Any, ParamSpec, TypeVar

from django import template
from django.template.loader import render_to_string
from django.utils.html import format_html
from django.utils.translation import gettext as _

from alertplan.centres.models import Person
from messaging.advice import prefill, suggestions
from messaging.advice.tracking import outlook_of
from messaging.filing.worksheet import Worksheet
from messaging.models import Incident
from rivers.schema.plan import Plan

logger = logging.getLogger(__name__)
register = template.Library()

CENTRES_ON_THE_CARD = 4

Given = ParamSpec("Given")
Result = TypeVar("Result")


def unless_it_fails(
    otherwise: Callable[[], Result],
) -> Callable[[Callable[Given, Result]], Callable[Given, Result]]:
    def guard(tag: Callable[Given, Result]) -> Callable[Given, Result]:
        @wraps(tag)
        def guarded(*args: Given.args, **kwargs: Given.kwargs) -> Result:
            try:
                return tag(*args, **kwargs)
            except Exception:
                logger.exception("The advice failed, and the page goes on without it")
                return otherwise()

        return guarded

    return guard


def _apology() -> str:
    words = _("The advice could not be worked out. Your message is not affected.")
    return format_html('<p class="notice warn">{}</p>', words)


@register.simple_tag
@unless_it_fails(_apology)
def advice_panel(sheet: Worksheet) -> str:
    if not sheet.draft.is_report:
        return ""
    advice = prefill.advice_on(sheet)
    context = {
        "advice": advice,
        "prefills": prefill.prefills(sheet, advice),
        "draft": sheet.draft,
        "now": sheet.now,
    }
    return render_to_string("advice/panel.html", context)


@register.simple_tag
@unless_it_fails(str)
def substance_suggestions(plan: Plan) -> str:
    return render_to_string("advice/substances.html", {"suggestions": suggestions.short_list(plan)})


@register.simple_tag
@unless_it_fails(dict)
def forecast_of(incident: Incident, person: Person, now: datetime) -> dict[str, Any]:
    """`wave` for the river strip, and `card`, which says when it reaches whom."""
    outlook = outlook_of(incident, by=person, now=now)
    if outlook is None:
        return {}
    ahead = [entry for entry in outlook.entries if incident.is_open and entry.end > now]
    context = {"incident": incident, "outlook": outlook, "entries": ahead[:CENTRES_ON_THE_CARD]}
    return {
        "wave": outlook.extent_at(now) if incident.is_open else None,
        "card": render_to_string("advice/card.html", context),
    }
