from django import template
from django.utils import timezone

from alertplan.centres.models import CentreKind, Person
from civil_protection.public_warning import log
from civil_protection.public_warning.desk import Desk
from civil_protection.public_warning.vocabulary import LANGUAGES

register = template.Library()

register.filter("logged", log.describe)
register.filter("own_name", lambda language: LANGUAGES[language])


@register.simple_tag
def public_warning_desk(person: Person) -> Desk | None:
    """None for those who have no part in public warning."""
    if person.centre is None or person.centre.kind != CentreKind.SERVICE:
        return None
    desk = Desk(person, timezone.now())
    return desk if desk.station or desk.is_multiplier else None
