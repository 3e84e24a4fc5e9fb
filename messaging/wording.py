"""Words that every letter about an incident shares."""

from collections.abc import Iterable

from django.conf import settings
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from alertplan import languages
from messaging.models import Incident, Message
from rivers.schema.base import Wording
from rivers.schema.plan import Plan
from rivers.vocabulary import Kind
from rivers.wording import translation_of


def in_all_languages(wording: Wording, separator: str = " - ") -> str:
    return separator.join(dict.fromkeys(wording.values()))


def kind_name(plan: Plan, kind: str) -> str:
    """The plan's own name for the kind, if it has one in the reader's language."""
    own = translation_of(plan, plan.procedure.kinds[Kind(kind)].name, languages.active())
    return own or capfirst(str(Kind(kind).label))


def subject(plan: Plan, incident: Incident, what: str, *more: str) -> str:
    """The plan's prescribed start, and the incident's name. Never a link or a code."""
    subjects = plan.procedure.subjects
    start = subjects.exercise if incident.is_exercise else subjects.live
    return " - ".join(filter(None, [start, what, incident.reference, incident.title, *more]))


def exercise_mark(plan: Plan, incident: Incident) -> str:
    return in_all_languages(plan.procedure.exercise.mark).upper() if incident.is_exercise else ""


def paragraphs(*blocks: str | Iterable[str]) -> str:
    """Each block is a paragraph or its lines. Empty ones fall away."""
    texts = (b if isinstance(b, str) else "\n".join(filter(None, b)) for b in blocks)
    return "\n\n".join(text.strip("\n") for text in texts if text) + "\n"


def lines(*texts: str) -> str:
    """One line for each text that is not empty."""
    return "\n".join(" ".join(text.split()) for text in texts if text)


def address_of(page: Incident | Message) -> str:
    return f"{settings.BASE_URL}{page.get_absolute_url()}"


def how_to_confirm_by_reply(code: str) -> str:
    """Empty where nobody reads replies."""
    # Translators: Keep words on both sides of the code. They show a quoted code to be quoted.
    how = _("Or reply to %(address)s and write the code %(code)s in the first line of your mail.")
    return how % {"address": settings.REPLY_ADDRESS, "code": code} if settings.REPLY_ADDRESS else ""


def about_incident(incident: Incident) -> dict[str, object]:
    """What a webhook says of the incident."""
    return {
        "plan": incident.plan_id,
        "incident": incident.pk,
        "reference": incident.reference,
        "title": incident.title,
        "exercise": incident.is_exercise,
    }
