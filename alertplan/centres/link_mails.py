"""Password links by e-mail: an invitation, or a reset that its owner asks for.

They bypass the outbox, which would keep the link. It is signed only as the mail leaves.
"""

import logging
from datetime import datetime, timedelta

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.mail import EmailMessage
from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from alertplan.background.wake import wake
from alertplan.centres import changes, password_links, people
from alertplan.centres.changes import Event
from alertplan.centres.models import LinkMail, Person
from alertplan.reading.times import write_moment

logger = logging.getLogger(__name__)

RETRY_AFTER = timedelta(minutes=5)
GIVE_UP_AFTER = timedelta(days=1)
BETWEEN_RESETS = timedelta(minutes=15)


def can_reach(person: Person) -> bool:
    return bool(settings.EMAIL_IS_SET_UP and person.email)


@transaction.atomic
def invite(person: Person, *, by: Person, now: datetime) -> None:
    people.end_earlier_links(person, by=by, now=now)
    if not can_reach(person):
        raise ValidationError(
            _("This account has no e-mail address, or no mail is set up. Show a link instead.")
        )
    _queue(person, inviter=str(by), now=now)
    changes.record_account(Event.INVITED, person, by=by)


@transaction.atomic
def ask_for_reset(typed: str, *, now: datetime) -> None:
    """Anybody can ask, so this ends no password and no link, and tells nothing."""
    named = Q(username__iexact=typed) | Q(email__iexact=typed)
    for person in Person.objects.filter(named, is_active=True).select_for_update(no_key=True):
        just_asked = person.link_mails.filter(asked_at__gt=now - BETWEEN_RESETS).exists()
        if can_reach(person) and not just_asked:
            _queue(person, inviter="", now=now)
            changes.record_account(Event.RESET_ASKED, person, by=None)


def send_next() -> bool:
    """Returns whether there was one to try."""
    now = timezone.now()
    mail = _due(now).select_related("person__centre").first()
    if mail is None:
        return False
    retry_at = now + RETRY_AFTER if now < mail.asked_at + GIVE_UP_AFTER else None
    # Claimed by moving it on, so that a crash while sending ends in another try.
    if _due(now).filter(pk=mail.pk).update(due_at=retry_at):
        _send(mail, now)
    return True


def _queue(person: Person, *, inviter: str, now: datetime) -> None:
    person.link_mails.update(due_at=None)
    person.link_mails.create(inviter=inviter, asked_at=now, due_at=now)
    wake("alertplan.centres.tasks.mail_links")


def _due(now: datetime) -> QuerySet[LinkMail]:
    return LinkMail.objects.filter(due_at__lte=now, person__is_active=True)


def _send(mail: LinkMail, now: datetime) -> None:
    this_mail = LinkMail.objects.filter(pk=mail.pk)
    try:
        _compose(mail, now).send()
    except Exception as error:
        logger.warning("The password link for %s did not leave: %s", mail.person.username, error)
        this_mail.update(problem=str(error)[:200])
    else:
        this_mail.update(due_at=None, sent_at=now, problem="")


def _compose(mail: LinkMail, now: datetime) -> EmailMessage:
    person, centre = mail.person, mail.person.centre
    zone = centre.zone if centre else timezone.get_default_timezone()
    with translation.override(centre.language if centre else settings.LANGUAGE_CODE):
        if mail.inviter:
            why = _("%s asks you to choose a password for alertplan.") % mail.inviter
        else:
            why = _("A new password was asked for. If that was not you, you need do nothing.")
        until = write_moment(password_links.expiry(now), zone)
        paragraphs = [
            why,
            _("Your username: %s") % person.username,
            _("This link works once, until %s:") % until + f"\n{password_links.link_for(person)}",
        ]
        return EmailMessage(
            subject=_("Choose your password for alertplan"),
            body="\n\n".join(paragraphs) + "\n",
            to=[person.email],
            headers={"Auto-Submitted": "auto-generated"},
        )
