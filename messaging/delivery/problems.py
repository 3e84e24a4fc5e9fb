"""What can go wrong on a channel, in words that an officer can act on."""

from django.db import models
from django.utils.translation import gettext_lazy as _

DETAIL_LENGTH = 300


class Problem(models.TextChoices):
    NO_CONTACT = "no_contact", _("the centre has no contact")
    NOT_SET_UP = "not_set_up", _("this channel is not set up")
    UNREACHABLE = "unreachable", _("the server or provider cannot be reached")
    SIGN_IN_REFUSED = "sign_in_refused", _("the provider refused our credentials")
    DEFERRED = "deferred", _("the server or provider asks us to try later")
    BAD_ADDRESS = "bad_address", _("the address or number was refused")
    REFUSED = "refused", _("the message was refused")
    BUSY = "busy", _("the line was busy")
    NO_ANSWER = "no_answer", _("nobody answered")
    NO_KEY = "no_key", _("no key was pressed, so it may have been voicemail")
    NO_FAX_TONE = "no_fax_tone", _("no fax machine answered")
    PHONE_OFF = "phone_off", _("the telephone is switched off or has no signal")
    BROKEN_OFF = "broken_off", _("the transmission failed")
    NO_PICTURES = "no_pictures", _("the pictures could not be sent, so a link goes instead")
    HELD_UP = "held_up", _("the provider has not finished sending it")
    NO_RESULT = "no_result", _("the provider never said how it ended")
    NOT_ALLOWED = "not_allowed", _("the operator does not allow webhooks to this server")
    REDIRECTED = "redirected", _("the address redirects, and a redirect is never followed")
    UNEXPECTED = "unexpected", _("an unexpected error occurred")


class Undelivered(Exception):
    def __init__(self, problem: Problem, detail: object = "") -> None:
        self.problem = problem
        # A provider's words end up in PostgreSQL, which takes no NUL, and on one line of a page.
        self.detail = " ".join(str(detail).replace("\0", "").split())[:DETAIL_LENGTH]
        super().__init__(in_words(problem, self.detail))


class TryLater(Undelivered):
    """The same attempt may work in a while."""

    def __init__(self, problem: Problem, detail: object = "", *, pause: int = 0) -> None:
        super().__init__(problem, detail)
        self.pause = pause  # the least number of seconds to wait


class GiveUp(Undelivered):
    """Trying again would change nothing."""


def in_words(problem: str, detail: str) -> str:
    label = Problem(problem).label
    return f"{label} ({detail})" if detail else str(label)
