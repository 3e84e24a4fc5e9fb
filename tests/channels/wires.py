"""Further channels for a `River`, and what `expect` hears on them."""

from io import BytesIO

from PIL import Image, ImageSequence

from alertplan.centres.contacts import add_contact
from alertplan.centres.models import Channel, Contact
from alertplan.centres.permissions import command_line

GATEWAY = "{digits}@fax.example"
NUMBERS = {"fax": "+442079460{}", "sms": "+447700900{}", "mms": "+447700900{}"}


def connect(river, codes, channels):
    """Give these centres a contact on each of these channels."""
    for code in codes.split():
        centre = river[code].centre
        for channel in channels.split():
            number = NUMBERS[channel].format(centre.position + 500)
            add_contact(centre, channel=channel, address=number, by=command_line())


def listen(river, twilio):
    """Teach `expect` the keywords `sms_to`, `mms_to`, `call_to` and `fax_to`."""
    heard = set()

    def listener():
        arrivals = [(text, "mms_to" if text.pictures else "sms_to") for text in twilio.texts]
        arrivals += [(call, "call_to") for call in twilio.calls]
        arrivals = [(item, name, item["To"]) for item, name in arrivals]
        for mail in river.smtp.messages:
            digits, _, domain = mail.recipients[0].partition("@")
            if domain == "fax.example":
                arrivals.append((mail, "fax_to", f"+{digits}"))
        for item, name, number in arrivals:
            if id(item) not in heard:
                heard.add(id(item))
                contacts = Contact.objects.filter(centre__plan=river.plan.id, address=number)
                yield name, contacts.first().centre.code

    river.listeners.append(listener)
    return river


def gateway_address(desk):
    return GATEWAY.format(digits=desk.centre.address_on(Channel.FAX)[1:])


def faxes(desk):
    return [mail.attachments for mail in desk.river.smtp.messages_to(gateway_address(desk))]


def pages(tiff):
    return [page.copy() for page in ImageSequence.Iterator(Image.open(BytesIO(tiff)))]


def states(desk, message, channel):
    """As the sender sees them in the API."""
    shown = desk.river[message.sender.code].api.get(f"/api/v1/messages/{message.pk}/").json()
    (recipient,) = (r for r in shown["recipients"] if r["centre"] == desk.centre.code)
    return [
        " ".join(filter(None, [delivery["state"], delivery["problem"]]))
        for delivery in recipient["deliveries"]
        if delivery["channel"] == channel
    ]
