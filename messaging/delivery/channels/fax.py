"""Fax, through an e-mail-to-fax gateway or a HylaFAX server."""

from datetime import timedelta

from django.conf import settings
from django.core.mail import EmailMessage

from forms_templates.renderings.fax import render_fax_pdf, render_tiff
from messaging.delivery import paper
from messaging.delivery.channels import hylafax, mail
from messaging.delivery.channels.adapter import Adapter, Receipt
from messaging.delivery.models import Delivery, Letter


class Fax(Adapter):
    needs_pdf = True
    reads = ("letter__sender", "letter__document")
    enquiry_pause = timedelta(seconds=15)

    def is_set_up(self) -> bool:
        return bool(settings.HYLAFAX_SERVER or (settings.FAX_GATEWAY and settings.EMAIL_IS_SET_UP))

    def send(self, delivery: Delivery) -> Receipt:
        if settings.FAX_GATEWAY:
            return mail.hand_over(_for_gateway(delivery))
        job = hylafax.submit(
            tiff_of(delivery.letter),
            number=delivery.address,
            tag=delivery.uuid.hex,
            is_urgent=delivery.letter.is_urgent,
        )
        return Receipt(provider_id=job, can_be_traced=True)

    def has_arrived(self, delivery: Delivery) -> bool:
        hylafax.require_done(delivery.provider_id, tag=delivery.uuid.hex)
        return True


def tiff_of(letter: Letter) -> bytes:
    return render_tiff(paper.pages_of(letter), header=paper.header_of(letter))


def _for_gateway(delivery: Delivery) -> EmailMessage:
    """It has no body, of which most gateways would make one more cover page."""
    letter, number = delivery.letter, delivery.address
    message = EmailMessage(
        subject=letter.subject,
        to=[settings.FAX_GATEWAY.format(number=number, digits=number.removeprefix("+"))],
        headers={"Message-ID": mail.message_id(delivery)},  # by which a bounce finds the delivery
    )
    if settings.FAX_GATEWAY_FORMAT == "tiff":
        message.attach("fax.tif", tiff_of(letter), "image/tiff")
    else:
        pdf = render_fax_pdf(paper.pages_of(letter), header=paper.header_of(letter))
        message.attach("fax.pdf", pdf, "application/pdf")
    if settings.EMAIL_BACKEND.startswith("anymail."):
        message.body = " "  # providers refuse a mail without one
    return message
