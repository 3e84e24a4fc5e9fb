from django import template
from django.utils import timezone, translation

from alertplan.centres.models import CentreKind, Person
from civil_protection.public_warning import log
from civil_protection.public_warning.desk import Desk
from civil_protection.public_warning.vocabulary import LANGUAGES

register = template.Library()

register.filter("logged", log.describe)
register.filter("own_name", lambda language: LANGUAGES[language])


@register.filter
def readers_first(blocks: list[dict[str, str]]) -> list[dict[str, str]]:
    return sorted(blocks, key=lambda block: block["language"] != translation.get_language())


@register.simple_tag
def public_warning_desk(person: Person) -> Desk | None:
    """None for those who have no part in public warning."""
    if person.centre is None or person.centre.kind != CentreKind.SERVICE:
        return None
    desk = Desk(person, timezone.now())
    return desk if desk.station or desk.is_multiplier else None
