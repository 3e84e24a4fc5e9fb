"""A centre sends itself a test, to learn by day whether a contact would work at night."""

from datetime import datetime, timedelta

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.utils import translation
from django.utils.translation import gettext as _

from alertplan.centres.models import Contact, Person
from alertplan.centres.permissions import may_see_contacts, require
from alertplan.reading.times import write_moment
from messaging import wording
from messaging.delivery import outbox
from messaging.delivery.models import Delivery, Letter, Purpose

MAX_AN_HOUR = 6  # each may cost money, and ring in a control room


@transaction.atomic
def send_test(contact: Contact, *, by: Person, now: datetime) -> Delivery:
    contact.refresh_from_db(from_queryset=Contact.objects.select_for_update(no_key=True))
    lately = tests_of(contact, by=by).filter(letter__posted_at__gt=now - timedelta(hours=1))
    if not contact.is_active:
        raise ValidationError(_("This contact is switched off. Switch it on first."))
    if lately.count() >= MAX_AN_HOUR:
        refusal = _("A contact gets at most %d tests an hour. Please try later.")
        raise ValidationError(refusal % MAX_AN_HOUR)

    centre = contact.centre
    with translation.override(centre.language):
        headline = _("TEST: this is no alarm")
        asked = {"person": by, "centre": centre, "time": write_moment(now, centre.zone)}
        lines = [
            _("%(person)s is testing a contact of %(centre)s, at %(time)s.") % asked,
            _("If this has reached you, it works."),
        ]
    letter = Letter.objects.create(
        purpose=Purpose.TEST,
        to=centre,
        language=centre.language,
        subject=f"alertplan - {headline}",
        text=wording.paragraphs(headline, lines),
        summary=wording.lines(headline, *lines),
        payload={"plan": centre.plan},
        posted_at=now,
    )
    return outbox.queue(letter, contact, now=now)


def tests_of(contact: Contact, *, by: Person) -> QuerySet[Delivery]:
    """The newest first."""
    require(may_see_contacts(by, contact.centre), _("A centre tests only its own contacts."))
    tests = contact.deliveries.filter(letter__purpose=Purpose.TEST)
    return tests.select_related("letter").order_by("-id")
