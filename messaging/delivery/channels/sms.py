"""SMS and MMS, through Twilio."""

from contextlib import suppress

from django.conf import settings
from django.utils import translation
from django.utils.translation import gettext as _

from alertplan.centres.models import Channel
from messaging import wording
from messaging.delivery import paper, picture_links, short_text
from messaging.delivery.channels import twilio_api
from messaging.delivery.channels.adapter import NoResultYet, Receipt
from messaging.delivery.models import Delivery, Letter
from messaging.delivery.problems import GiveUp, Problem, TryLater

# Twilio would keep a message queued for ten hours. We would rather hear, and go another way.
VALID_SECONDS = 600
MAX_PICTURES = 10
RESEND_SECONDS = 120

# The error codes of a message that Twilio took and could not deliver.
PASSING = {
    "30001": Problem.DEFERRED,  # Twilio's queue is full
    "30003": Problem.PHONE_OFF,
    "30008": Problem.BROKEN_OFF,  # the carrier gives no cause
    "30017": Problem.DEFERRED,  # the network is congested
    "30036": Problem.DEFERRED,  # not sent within VALID_SECONDS
}
BAD_NUMBER = {"21610", "30004", "30005", "30006"}  # opted out, blocked, unknown, a landline
BAD_PICTURES = {"11200", "11751", "12300", "30011", "30019"}


class Sms(twilio_api.TwilioAdapter):
    def send(self, delivery: Delivery) -> Receipt:
        return _create(delivery, sms_text(delivery.letter), [])

    def has_arrived(self, delivery: Delivery) -> bool:
        with twilio_api.asking() as twilio:
            message = twilio.messages(delivery.provider_id).fetch()
        if message.status in ("accepted", "queued", "sending"):
            raise NoResultYet(f"Twilio: {message.status}")
        return is_delivered(delivery, message.status, str(message.error_code or ""))


class Mms(Sms):
    """Its text links to the pictures too, since in Europe they seldom arrive as such."""

    needs_pdf = True
    reads = ("letter__document",)

    def send(self, delivery: Delivery) -> Receipt:
        token = picture_links.token_for(delivery)
        text = mms_text(delivery.letter, token)
        if delivery.problem != Problem.NO_PICTURES:
            numbers = range(1, len(paper.pages_of(delivery.letter)) + 1)[:MAX_PICTURES]
            with suppress(GiveUp):  # the text alone may still be welcome
                return _create(
                    delivery, text, [picture_links.picture_address(token, n) for n in numbers]
                )
        return _create(delivery, text, [])


def sms_text(letter: Letter) -> str:
    about = letter.message or letter.incident
    with translation.override(letter.language):
        if letter.link:
            closing = [_("Confirm: reply %s or open") % letter.code, letter.link]
        else:
            closing = [wording.address_of(about)] if about else []
    return short_text.for_sms(letter.summary, closing)


def mms_text(letter: Letter, token: str) -> str:
    with translation.override(letter.language):
        closing = [_("Form: %s") % picture_links.gallery_address(token)]
        if letter.link:
            closing.append(_("Confirm: %s") % letter.link)
    return short_text.for_sms(letter.summary, closing)


def is_delivered(delivery: Delivery, status: str, code: str) -> bool:
    """Read a message's status. Some carriers never report beyond "sent"."""
    if status not in ("failed", "undelivered", "canceled"):
        return status in ("delivered", "read")
    detail = f"Twilio {code or status}"
    if code in BAD_PICTURES and delivery.channel == Channel.MMS:
        raise TryLater(Problem.NO_PICTURES, detail)
    if code in PASSING:
        raise TryLater(PASSING[code], detail, pause=RESEND_SECONDS)
    raise GiveUp(Problem.BAD_ADDRESS if code in BAD_NUMBER else Problem.REFUSED, detail)


def _create(delivery: Delivery, text: str, pictures: list[str]) -> Receipt:
    with twilio_api.sending() as twilio:
        message = twilio.messages.create(
            to=delivery.address,
            from_=settings.TWILIO["number"],
            body=text,
            media_url=pictures,
            validity_period=VALID_SECONDS,
            status_callback=twilio_api.callback("twilio-message-status", delivery),
        )
    return Receipt(provider_id=message.sid, can_be_traced=True)
